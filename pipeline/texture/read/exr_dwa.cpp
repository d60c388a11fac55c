// A C wrapper for the C++ decoder of OpenEXR. No exception leaves it.
#include "pipeline/texture/read/exr_dwa.h"

#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <stdexcept>

namespace {

class memory_stream : public Imf::IStream {
  public:
    memory_stream(const void *file, size_t file_size)
        : Imf::IStream("EXR"), data(static_cast<const char *>(file)), size(file_size) {}

    bool read(char to[], int count) override {
        if (position > size || static_cast<uint64_t>(count) > size - position)
            throw std::out_of_range("it is cut short");
        std::memcpy(to, data + position, static_cast<size_t>(count));
        position += static_cast<uint64_t>(count);
        return position < size;
    }
    uint64_t tellg() override { return position; }
    void seekg(uint64_t offset) override { position = offset; }

  private:
    const char *data;
    uint64_t size, position = 0;
};

} // namespace

bool decode_exr_dwa(const void *file, size_t size, int part, const char *const channels[4],
                    float *texels, size_t width, size_t height, char *error, size_t error_size) {
    try {
        memory_stream stream(file, size);
        Imf::MultiPartInputFile parts(stream, 0);
        Imf::InputPart input(parts, part);
        const Imath::Box2i window = input.header().dataWindow();
        if (static_cast<size_t>(window.size().x) + 1 != width ||
            static_cast<size_t>(window.size().y) + 1 != height)
            throw std::invalid_argument("its header has two data windows");
        Imf::FrameBuffer frame;
        for (size_t c = 0; c < 4; c++)
            if (channels[c])
                frame.insert(channels[c],
                             Imf::Slice::Make(Imf::FLOAT, texels + c, window, 4 * sizeof(float),
                                              4 * sizeof(float) * width));
        input.setFrameBuffer(frame);
        // The library reports a bad chunk only at the end of a call, so each call is kept short.
        const int rows = 256;
        for (int y = window.min.y; y <= window.max.y; y += rows)
            input.readPixels(y, std::min(y + rows - 1, window.max.y));
        return true;
    } catch (const std::exception &failure) {
        std::snprintf(error, error_size, "%s", failure.what());
        return false;
    }
}
