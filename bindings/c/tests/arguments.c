// Every bad argument is an error that names its cause, and does no harm.

#include "support.h"

static QrmendScanner *scanner;
static QrmendSession *session;
static QrmendEncoder *encoder;

#define FRAME_FAILS(code, words, ...)                                                              \
    FAILS(qrmend_scanner_read_frame(scanner, __VA_ARGS__, &error), code, words);                   \
    FAILS(qrmend_session_read_frame(session, __VA_ARGS__, &error), code, words)

static void null_handles(void) {
    const int grey = QRMEND_PIXELS_GREY;
    FAILS(qrmend_scanner_set(NULL, QRMEND_SCAN_STRICT, 1, &error), ARGUMENT, "scanner is NULL");
    FAILS(qrmend_scanner_read_file(NULL, "x", 1, &error), ARGUMENT, "scanner is NULL");
    FAILS(qrmend_scanner_read_frame(NULL, "x", 1, 1, 1, 1, grey, &error), ARGUMENT, "scanner is NULL");
    FAILS(qrmend_session_new(NULL, &error), ARGUMENT, "scanner is NULL");
    FAILS(qrmend_session_read_frame(NULL, "x", 1, 1, 1, 1, grey, &error), ARGUMENT, "session is NULL");
    FAILS(qrmend_encoder_set(NULL, QRMEND_WRITE_SCALE, 1, &error), ARGUMENT, "encoder is NULL");
    FAILS(qrmend_encoder_write(NULL, "x", 1, QRMEND_OUTPUT_MATRIX, &error), ARGUMENT, "encoder is NULL");
    CHECK(!qrmend_session_new(NULL, NULL));

    size_t lengths[3] = {1, 1, 1};
    CHECK(!qrmend_symbol_bytes(NULL, &lengths[0]) && !lengths[0]);
    CHECK(!qrmend_symbol_text(NULL, &lengths[1]) && !lengths[1]);
    CHECK(!qrmend_output_bytes(NULL, &lengths[2]) && !lengths[2] && !qrmend_output_width(NULL));
    CHECK(!qrmend_symbol_problem(NULL) && !qrmend_symbol_corners(NULL));
    CHECK(!qrmend_symbol_get(NULL, QRMEND_SYMBOL_PAGE) && !qrmend_report_is_cut_short(NULL));
    CHECK(!qrmend_report_count(NULL, QRMEND_LIST_FOUND));
    CHECK(!qrmend_report_symbol(NULL, QRMEND_LIST_FOUND, 0));
    CHECK(!qrmend_error_code(NULL) && !qrmend_error_message(NULL));
    qrmend_scanner_free(NULL);
    qrmend_session_free(NULL);
    qrmend_report_free(NULL);
    qrmend_encoder_free(NULL);
    qrmend_output_free(NULL);
    qrmend_error_free(NULL);
}

static void frames(void) {
    static const uint8_t pixels[1001 * 1000];
    const int grey = QRMEND_PIXELS_GREY;
    const size_t negative = (size_t)-10, huge = SIZE_MAX / 2;
    FRAME_FAILS(ARGUMENT, "pixels is NULL", NULL, 100, 10, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "too few bytes", NULL, 0, 10, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "too few bytes", pixels, 99, 10, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "too few bytes", pixels, 100, huge, huge, huge, grey);
    FRAME_FAILS(ARGUMENT, "stride is less", pixels, 100, 10, 10, 9, grey);
    FRAME_FAILS(ARGUMENT, "stride is less", pixels, 300, 10, 10, 10, QRMEND_PIXELS_RGB);
    FRAME_FAILS(ARGUMENT, "stride is less", pixels, 100, huge, 1, huge, QRMEND_PIXELS_RGBA);
    FRAME_FAILS(ARGUMENT, "no pixels", pixels, 100, 0, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "no pixels", pixels, 100, 10, 0, 10, grey);
    FRAME_FAILS(ARGUMENT, "length is", pixels, negative, 10, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "width is", pixels, 100, negative, 10, 10, grey);
    FRAME_FAILS(ARGUMENT, "height is", pixels, 100, 10, negative, 10, grey);
    FRAME_FAILS(ARGUMENT, "stride is", pixels, 100, 10, 1, negative, grey);
    FRAME_FAILS(ARGUMENT, "0 is not a QRMEND_PIXELS_", pixels, 100, 10, 10, 10, 0);
    FRAME_FAILS(TOO_LARGE, "1 megapixels", pixels, sizeof pixels, 1001, 1000, 1001, grey);

    // These are odd, and valid.
    const size_t sizes[][3] = {{1, 1, 1}, {100, 1, huge}, {1, 100, 1}};
    for (int i = 0; i < 3; i++) {
        const size_t *size = sizes[i];
        QrmendReport *report =
            qrmend_scanner_read_frame(scanner, pixels, 100, size[0], size[1], size[2], grey, &error);
        CHECK(report && !error && !qrmend_report_count(report, QRMEND_LIST_FOUND));
        qrmend_report_free(report);
    }
}

static void files(void) {
    FAILS(qrmend_scanner_read_file(scanner, NULL, 5, &error), ARGUMENT, "bytes is NULL");
    FAILS(qrmend_scanner_read_file(scanner, "x", SIZE_MAX, &error), ARGUMENT, "length is");
#ifdef FRAMES_ONLY
    FAILS(qrmend_scanner_read_file(scanner, "x", 1, &error), UNSUPPORTED, "feature `std`");
    FAILS(qrmend_encoder_write(encoder, "x", 1, QRMEND_OUTPUT_PNG, &error), UNSUPPORTED, "feature `std`");
#else
    FAILS(qrmend_scanner_read_file(scanner, NULL, 0, &error), CORRUPT, "empty");
    FAILS(qrmend_scanner_read_file(scanner, "hello", 5, &error), UNSUPPORTED, "not an image");

    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_SCALE, 40, &error));
    QrmendOutput *png = qrmend_encoder_write(encoder, "x", 1, QRMEND_OUTPUT_PNG, &error);
    size_t length;
    const uint8_t *bytes = qrmend_output_bytes(png, &length);
    FAILS(qrmend_scanner_read_file(scanner, bytes, 20, &error), CORRUPT, "truncated");
    FAILS(qrmend_scanner_read_file(scanner, bytes, length, &error), TOO_LARGE, "1 megapixels");
    qrmend_output_free(png);

    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_SCALE, INT32_MAX, &error));
    FAILS(qrmend_encoder_write(encoder, "x", 1, QRMEND_OUTPUT_PNG, &error), CANNOT_WRITE, "pixels");
#endif
}

static void options(void) {
    FAILS(qrmend_scanner_set(scanner, QRMEND_WRITE_SCALE, 1, &error), ARGUMENT, "QRMEND_SCAN_");
    FAILS(qrmend_scanner_set(scanner, QRMEND_SCAN_EFFORT, 1, &error), ARGUMENT, "QRMEND_EFFORT_");
    FAILS(qrmend_scanner_set(scanner, QRMEND_SCAN_STRICT, 2, &error), ARGUMENT, "strict is 2");
    FAILS(qrmend_scanner_set(scanner, QRMEND_SCAN_TIME_LIMIT_MS, -1, &error), ARGUMENT, "time limit is -1");
    FAILS(qrmend_scanner_set(scanner, QRMEND_SCAN_MAX_SYMBOLS, -1, &error), ARGUMENT, "symbols is -1");
    FAILS(qrmend_scanner_set(scanner, QRMEND_SCAN_MAX_MEGAPIXELS, 0, &error), ARGUMENT, "megapixels is 0");
    FAILS(qrmend_encoder_set(encoder, QRMEND_SCAN_STRICT, 1, &error), ARGUMENT, "QRMEND_WRITE_");
    FAILS(qrmend_encoder_set(encoder, QRMEND_WRITE_LEVEL, 'H', &error), ARGUMENT, "QRMEND_LEVEL_");
    FAILS(qrmend_encoder_set(encoder, QRMEND_WRITE_FAMILY, -1, &error), ARGUMENT, "QRMEND_FAMILY_");
    FAILS(qrmend_encoder_set(encoder, QRMEND_WRITE_SCALE, 0, &error), ARGUMENT, "scale is 0");
    FAILS(qrmend_encoder_set(encoder, QRMEND_WRITE_MARGIN, -1, &error), ARGUMENT, "margin is -1");
}

static void writing(void) {
    static const char data[3000];
    const int matrix = QRMEND_OUTPUT_MATRIX;
    FAILS(qrmend_encoder_write(encoder, NULL, 1, matrix, &error), ARGUMENT, "data is NULL");
    FAILS(qrmend_encoder_write(encoder, data, SIZE_MAX, matrix, &error), ARGUMENT, "length is");
    FAILS(qrmend_encoder_write(encoder, data, 1, 0, &error), ARGUMENT, "QRMEND_OUTPUT_");
    FAILS(qrmend_encoder_write(encoder, data, sizeof data, matrix, &error), CANNOT_WRITE, "bytes");
    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_FAMILY, QRMEND_FAMILY_MICRO, &error));
    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_LEVEL, QRMEND_LEVEL_H, &error));
    FAILS(qrmend_encoder_write(encoder, data, 1, matrix, &error), CANNOT_WRITE, "no level H");
}

int main(void) {
    scanner = qrmend_scanner_new();
    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_MAX_MEGAPIXELS, 1, &error));
    session = qrmend_session_new(scanner, &error);
    encoder = qrmend_encoder_new();

    null_handles();
    options();
    frames();
    files();
    writing();

    qrmend_encoder_free(encoder);
    qrmend_session_free(session);
    qrmend_scanner_free(scanner);
    return 0;
}
