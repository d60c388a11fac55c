// Reads WebP files, lossy or lossless, through libwebp.
#include "pipeline/texture/read/reader.h"

#include <webp/decode.h>
#include <webp/demux.h>

typedef struct webp_file {
    image_reader *reader;
    WebPDemuxer *demuxer;
} webp_file;

enum { TEXEL_BYTES = 4 }; // of 8-bit RGBA

static bytes find_chunk(const WebPDemuxer *demuxer, const char *type) {
    WebPChunkIterator found;
    if (!WebPDemuxGetChunk(demuxer, type, 1, &found)) return (bytes){0};
    bytes chunk = {found.chunk.bytes, found.chunk.size};
    WebPDemuxReleaseChunkIterator(&found);
    return chunk;
}

// The first frame of an animation may cover only part of the image. The rest is transparent.
static void decode_first_frame(job *work, void *context) {
    (void)work;
    const webp_file *webp = context;
    image_reader *reader = webp->reader;
    uint32_t width = WebPDemuxGetI(webp->demuxer, WEBP_FF_CANVAS_WIDTH);
    uint32_t height = WebPDemuxGetI(webp->demuxer, WEBP_FF_CANVAS_HEIGHT);
    check_image_size(reader, width, height);
    WebPIterator frame;
    if (!WebPDemuxGetFrame(webp->demuxer, 1, &frame)) fail_damaged(reader, "it has no image");
    WebPData data = frame.fragment;
    size_t start = ((size_t)frame.y_offset * width + (size_t)frame.x_offset) * TEXEL_BYTES;
    bool is_animated = frame.num_frames > 1;
    WebPDemuxReleaseIterator(&frame);

    // The file's size does not bound the image's, so truncation is only detected by decoding.
    // The allocation takes no memory until it is written to.
    uint8_t *texels = create_surface(reader, width, height, DEPTH_8)->samples;
    if (!WebPDecodeRGBAInto(data.bytes, data.size, texels + start,
                            (size_t)width * height * TEXEL_BYTES - start, (int)width * TEXEL_BYTES))
        fail_damaged(reader, "its image data is incomplete or invalid");
    if (is_animated)
        warn_ignored(reader, "the WebP file is animated, and only its first frame is used");
    reader->image.icc_profile = find_chunk(webp->demuxer, "ICCP");
    check_exif_orientation(reader, find_chunk(webp->demuxer, "EXIF"));
}

void read_webp(image_reader *reader) {
    bytes content = reader->file.content;
    if (little_endian(content.data + 4, 4) > content.size - 8) fail_truncated(reader);
    webp_file webp = {reader, WebPDemux(&(WebPData){content.data, content.size})};
    if (!webp.demuxer) fail_damaged(reader, "its chunks are invalid");
    bool is_decoded = job_run(reader->work, decode_first_frame, &webp);
    WebPDemuxDelete(webp.demuxer);
    if (!is_decoded) job_abort(reader->work);
}
