// Reads JPEG files. libjpeg checks that the compressed data is complete, which stb_image does not,
// and reads the metadata. stb_image then decodes the texels, because its rounding is the same on
// every processor, and libjpeg's depends on how the library was built.
#include "pipeline/texture/read/reader.h"

#include <jpeglib.h>
#include <stdlib.h>

#include <jerror.h>

typedef struct jpeg_check {
    image_reader *reader;
    struct jpeg_decompress_struct jpeg;
    JOCTET *profile; // from malloc
} jpeg_check;

static _Noreturn void fail_coding(const image_reader *reader) {
    fail_unsupported(reader, "that are lossless, arithmetic-coded or 12-bit",
                     "save it as an ordinary JPEG or a PNG");
}

static void on_error(j_common_ptr jpeg) {
    int code = jpeg->err->msg_code;
    if (code == JERR_SOF_UNSUPPORTED || code == JERR_BAD_PRECISION) fail_coding(jpeg->client_data);
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    fail_damaged(jpeg->client_data, message);
}

// libjpeg only warns about missing or corrupt data, and fills in grey.
static void on_message(j_common_ptr jpeg, int trace_level) {
    (void)trace_level;
    image_reader *reader = jpeg->client_data;
    int code = jpeg->err->msg_code;
    if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER) fail_truncated(reader);
    if (code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) on_error(jpeg);
    if (code == JWRN_BOGUS_ICC) reader->image.ignored_color_space = "a damaged ICC profile";
}

static void read_metadata(jpeg_check *check) {
    image_reader *reader = check->reader;
    for (jpeg_saved_marker_ptr marker = check->jpeg.marker_list; marker; marker = marker->next)
        if (marker->marker == JPEG_APP0 + 1)
            check_exif_orientation(reader, (bytes){marker->data, marker->data_length});
    unsigned size;
    if (jpeg_read_icc_profile(&check->jpeg, &check->profile, &size))
        reader->image.icc_profile = (bytes){COPY(reader->memory, check->profile, size), size};
}

// A file may have been cut between two scans, and then given an end marker.
static void check_scans(const image_reader *reader, j_decompress_ptr jpeg) {
    bool is_complete = true;
    for (int c = 0; c < jpeg->num_components; c++) {
        if (!jpeg->comp_info[c].quant_table || (jpeg->coef_bits && jpeg->coef_bits[c][0] < 0))
            fail_truncated(reader);
        for (int i = 0; jpeg->coef_bits && i < DCTSIZE2; i++) is_complete &= !jpeg->coef_bits[c][i];
    }
    if (!is_complete)
        job_warn(reader->work, DIAG_TRUNCATED_FILE, in_file(reader->file.path),
                 "the progressive JPEG file lacks its last scans, so the image is less detailed; "
                 "copy or export it again");
}

// Decodes the file at an eighth of its size and discards the result, which reads every code.
static void check_jpeg(job *work, void *context) {
    jpeg_check *check = context;
    const image_reader *reader = check->reader;
    j_decompress_ptr jpeg = &check->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, reader->file.content.data, reader->file.content.size);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
    jpeg_save_markers(jpeg, JPEG_APP0 + 2, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    check_image_size(reader, jpeg->image_width, jpeg->image_height);
    if (jpeg->arith_code) fail_coding(reader);
    uint64_t blocks = 0; // each takes at least one bit
    for (int c = 0; c < jpeg->num_components; c++)
        blocks +=
            (uint64_t)jpeg->comp_info[c].width_in_blocks * jpeg->comp_info[c].height_in_blocks;
    if (blocks / 8 > reader->file.content.size) fail_truncated(reader);
    read_metadata(check);

    jpeg->scale_num = 1, jpeg->scale_denom = 8;
    jpeg->do_block_smoothing = FALSE;
    if (jpeg->jpeg_color_space == JCS_YCbCr) jpeg->out_color_space = JCS_GRAYSCALE;
    jpeg_start_decompress(jpeg);
    JSAMPROW row = ALLOC(work->memory, JSAMPLE, (size_t)jpeg->output_width * MAX_COMPONENTS);
    while (jpeg->output_scanline < jpeg->output_height) jpeg_read_scanlines(jpeg, &row, 1);
    arena_free(work->memory, row);
    check_scans(reader, jpeg);
    jpeg_finish_decompress(jpeg);
}

void read_jpeg(image_reader *reader) {
    struct jpeg_error_mgr errors;
    jpeg_check check = {reader, .jpeg = {.err = jpeg_std_error(&errors), .client_data = reader}};
    errors.error_exit = on_error;
    errors.emit_message = on_message;
    bool is_valid = job_run(reader->work, check_jpeg, &check);
    uint32_t width = check.jpeg.image_width, height = check.jpeg.image_height;
    jpeg_destroy_decompress(&check.jpeg);
    free(check.profile);
    if (!is_valid) job_abort(reader->work);
    decode_with_stb(reader, width, height, DEPTH_8);
}
