// What is written and read, with good arguments.

#include "support.h"

static QrmendScanner *scanner;

static QrmendReport *read_picture(Picture picture, int format) {
    QrmendReport *report = qrmend_scanner_read_frame(
        scanner, picture.pixels, picture.length, picture.side, picture.side, picture.stride, format, &error);
    CHECK(report != NULL);
    return report;
}

static const QrmendSymbol *only(const QrmendReport *report, int list) {
    CHECK(qrmend_report_count(report, list) == 1 && !qrmend_report_symbol(report, list, 1));
    return qrmend_report_symbol(report, list, 0);
}

static bool is_near(const float *corner, float x, float y) {
    return corner[0] > x - 1 && corner[0] < x + 1 && corner[1] > y - 1 && corner[1] < y + 1;
}

static void every_pixel_format(void) {
    const int formats[][2] = {{QRMEND_PIXELS_GREY, 1}, {QRMEND_PIXELS_YUYV, 2}, {QRMEND_PIXELS_RGB, 3},
                              {QRMEND_PIXELS_BGR, 3},  {QRMEND_PIXELS_RGBA, 4}, {QRMEND_PIXELS_BGRA, 4}};
    for (int i = 0; i < 6; i++) {
        Picture picture = picture_of("żółć", strlen("żółć"), formats[i][1]);
        QrmendReport *report = read_picture(picture, formats[i][0]);
        free(picture.pixels);

        const QrmendSymbol *symbol = only(report, QRMEND_LIST_FOUND);
        size_t length;
        CHECK(!strcmp(qrmend_symbol_text(symbol, &length), "żółć") && length == 8);
        const float *corners = qrmend_symbol_corners(symbol), far = picture.side - MARGIN;
        CHECK(is_near(corners, MARGIN, MARGIN) && is_near(corners + 2, far, MARGIN));
        CHECK(is_near(corners + 4, far, far) && is_near(corners + 6, MARGIN, far));
        CHECK(qrmend_symbol_get(symbol, QRMEND_SYMBOL_WITHIN_LIMIT) == 1);
        CHECK(qrmend_symbol_get(symbol, QRMEND_SYMBOL_PAGE) == 1);
        CHECK(!qrmend_symbol_get(symbol, QRMEND_SYMBOL_PART) && !qrmend_symbol_get(symbol, -1));
        CHECK(!qrmend_symbol_problem(symbol) && !qrmend_report_is_cut_short(report));
        CHECK(only(report, QRMEND_LIST_FRESH) == symbol && !qrmend_report_count(report, 0));
        qrmend_report_free(report);
    }
}

static void binary_data(void) {
    const uint8_t data[] = {0xFF, 0, 0xFE, 1, 0x80, 0};
    Picture picture = picture_of(data, sizeof data, 1);
    QrmendReport *report = read_picture(picture, QRMEND_PIXELS_GREY);
    const QrmendSymbol *symbol = only(report, QRMEND_LIST_FOUND);
    size_t length;
    const uint8_t *bytes = qrmend_symbol_bytes(symbol, &length);
    CHECK(length == sizeof data && !memcmp(bytes, data, length));
    CHECK(!qrmend_symbol_text(symbol, &length) && length == 0);
    qrmend_report_free(report);
    free(picture.pixels);
}

static void an_unread_symbol(void) {
    Picture picture = picture_of("half of this is missing", 23, 1);
    for (size_t y = 53; y < picture.side; y++) {
        memset(picture.pixels + y * picture.stride + 53, 255, picture.side - 53);
    }
    QrmendReport *report = read_picture(picture, QRMEND_PIXELS_GREY);
    const QrmendSymbol *symbol = only(report, QRMEND_LIST_UNREAD);
    CHECK(!qrmend_report_count(report, QRMEND_LIST_FOUND) && !qrmend_symbol_bytes(symbol, NULL));
    CHECK(strstr(qrmend_symbol_problem(symbol), "25×25 symbol at level M") != NULL);
    CHECK(is_near(qrmend_symbol_corners(symbol), MARGIN, MARGIN));
    CHECK(!qrmend_symbol_get(symbol, QRMEND_SYMBOL_TOO_SMALL));
    qrmend_report_free(report);
    free(picture.pixels);
}

static void past_the_limit(void) {
    // The first codewords are left, and so much after them is grey that only padding can fill it.
    Picture picture = picture_of("hi", 2, 1);
    for (size_t y = MARGIN + 9 * SCALE; y < picture.side - MARGIN; y++) {
        memset(picture.pixels + y * picture.stride + MARGIN + 9 * SCALE, 128, 10 * SCALE);
    }
    QrmendReport *report = read_picture(picture, QRMEND_PIXELS_GREY);
    CHECK(!qrmend_symbol_get(only(report, QRMEND_LIST_FOUND), QRMEND_SYMBOL_WITHIN_LIMIT));
    qrmend_report_free(report);

    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_STRICT, 1, &error));
    report = read_picture(picture, QRMEND_PIXELS_GREY);
    CHECK(!qrmend_report_count(report, QRMEND_LIST_FOUND));
    qrmend_report_free(report);
    free(picture.pixels);
}

// A square of so many copies across.
static Picture tiled(size_t across) {
    Picture tile = picture_of("tile", 4, 1);
    size_t side = tile.side * across;
    Picture picture = {malloc(side * side), side * side, side, side};
    for (size_t i = 0; i < picture.length; i++) {
        picture.pixels[i] = tile.pixels[i / side % tile.side * tile.stride + i % tile.side];
    }
    free(tile.pixels);
    return picture;
}

static void expect(Picture picture, size_t count) {
    QrmendReport *report = read_picture(picture, QRMEND_PIXELS_GREY);
    CHECK(qrmend_report_count(report, QRMEND_LIST_FOUND) == count);
    CHECK(!qrmend_report_is_cut_short(report));
    qrmend_report_free(report);
}

static void limits(void) {
    Picture four = tiled(2), hundreds = tiled(20);
    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_EFFORT, QRMEND_EFFORT_FAST, &error));
    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_TIME_LIMIT_MS, 1, &error));
    QrmendReport *report = read_picture(hundreds, QRMEND_PIXELS_GREY);
    CHECK(qrmend_report_is_cut_short(report));
    qrmend_report_free(report);

    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_TIME_LIMIT_MS, 0, &error));
    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_MAX_SYMBOLS, 3, &error));
    expect(four, 3);
    CHECK(qrmend_scanner_set(scanner, QRMEND_SCAN_MAX_SYMBOLS, 0, &error));
    expect(four, 4);
    free(four.pixels);
    free(hundreds.pixels);
}

static void a_session(void) {
    QrmendSession *session = qrmend_session_new(scanner, &error);
    for (size_t frame = 0; frame < 3; frame++) {
        Picture picture = picture_of(frame < 2 ? "one" : "two", 3, 1);
        QrmendReport *report =
            qrmend_session_read_frame(session, picture.pixels, picture.length, picture.side,
                                      picture.side, picture.stride, QRMEND_PIXELS_GREY, &error);
        free(picture.pixels);
        CHECK(only(report, QRMEND_LIST_FOUND) != NULL);
        CHECK(qrmend_report_count(report, QRMEND_LIST_FRESH) == (frame != 1));
        qrmend_report_free(report);
    }
    qrmend_session_free(session);
}

static void matrices(void) {
    const int sizes[][4] = {{QRMEND_FAMILY_QR, QRMEND_LEVEL_L, 21, 21},
                            {QRMEND_FAMILY_QR, QRMEND_LEVEL_H, 25, 25},
                            {QRMEND_FAMILY_MICRO, QRMEND_LEVEL_Q, 17, 17},
                            {QRMEND_FAMILY_RMQR, QRMEND_LEVEL_M, 27, 13}};
    QrmendEncoder *encoder = qrmend_encoder_new();
    for (int i = 0; i < 4; i++) {
        CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_FAMILY, sizes[i][0], &error));
        CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_LEVEL, sizes[i][1], &error));
        QrmendOutput *output =
            qrmend_encoder_write(encoder, "01234567890123456789", 20, QRMEND_OUTPUT_MATRIX, &error);
        size_t length, width = sizes[i][2];
        const uint8_t *modules = qrmend_output_bytes(output, &length);
        CHECK(qrmend_output_width(output) == width && length == width * sizes[i][3]);
        CHECK(!memcmp(modules + width, "\1\0\0\0\0\0\1\0", 8));
        qrmend_output_free(output);
    }
    qrmend_encoder_free(encoder);
}

#ifndef FRAMES_ONLY
static void drawings(void) {
    QrmendEncoder *encoder = qrmend_encoder_new();
    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_SCALE, 3, &error));
    CHECK(qrmend_encoder_set(encoder, QRMEND_WRITE_MARGIN, 10, &error));
    for (int is_svg = 0; is_svg < 2; is_svg++) {
        int form = is_svg ? QRMEND_OUTPUT_SVG : QRMEND_OUTPUT_PNG;
        QrmendOutput *output = qrmend_encoder_write(encoder, "drawn", 5, form, &error);
        size_t length;
        const uint8_t *file = qrmend_output_bytes(output, &length);
        CHECK(strstr((const char *)file, is_svg ? "</svg>" : "PNG") != NULL);
        QrmendReport *report = qrmend_scanner_read_file(scanner, file, length, &error);
        qrmend_output_free(output);
        const QrmendSymbol *symbol = only(report, QRMEND_LIST_FOUND);
        CHECK(!strcmp(qrmend_symbol_text(symbol, NULL), "drawn"));
        CHECK(is_near(qrmend_symbol_corners(symbol), 30, 30));
        qrmend_report_free(report);
    }
    qrmend_encoder_free(encoder);
}

static void pages(void) {
    static char video[30000];
    char *end = video + sprintf(video, "YUV4MPEG2 W116 H116 F1:1 Cmono\n");
    for (int page = 1; page <= 2; page++) {
        Picture picture = picture_of(page == 1 ? "one" : "two", 3, 1);
        end += sprintf(end, "FRAME\n");
        for (size_t y = 0; y < 116; y++, end += 116) memcpy(end, picture.pixels + y * picture.stride, 116);
        free(picture.pixels);
    }
    QrmendReport *report = qrmend_scanner_read_file(scanner, video, end - video, &error);
    const QrmendSymbol *second = qrmend_report_symbol(report, QRMEND_LIST_FOUND, 1);
    CHECK(qrmend_symbol_get(second, QRMEND_SYMBOL_PAGE) == 2);
    CHECK(!strcmp(qrmend_symbol_text(second, NULL), "two"));
    qrmend_report_free(report);
    FAILS(qrmend_scanner_read_file(scanner, video, end - video - 5000, &error), CORRUPT, "page 2");
}
#endif

int main(void) {
    void (*const tests[])(void) = {
        every_pixel_format, binary_data, an_unread_symbol, past_the_limit, limits, a_session, matrices,
#ifndef FRAMES_ONLY
        drawings, pages,
#endif
    };
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        scanner = qrmend_scanner_new();
        tests[i]();
        qrmend_scanner_free(scanner);
    }
    puts(qrmend_version());
    return 0;
}
