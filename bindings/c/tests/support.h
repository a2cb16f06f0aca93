// Checks, and pictures to read. With FRAMES_ONLY, the library is one built without the feature std.

#include <qrmend.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <valgrind/memcheck.h>

static QrmendError *error;

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)

static inline void check(bool holds, const char *condition, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\n", file, line, condition);
    if (error) fprintf(stderr, "%d: %s\n", qrmend_error_code(error), qrmend_error_message(error));
    exit(1);
}

// The call must fail with this code, and a message that has these words.
#define FAILS(call, code, words)                                                                   \
    do {                                                                                           \
        CHECK(!(call));                                                                            \
        CHECK(qrmend_error_code(error) == QRMEND_ERROR_##code);                                    \
        CHECK(strstr(qrmend_error_message(error), words) != NULL);                                 \
        qrmend_error_free(error);                                                                  \
        error = NULL;                                                                              \
    } while (0)

enum { MARGIN = 16, SCALE = 4, PADDING = 7 };

typedef struct {
    uint8_t *pixels;
    size_t length, side, stride;
} Picture;

// A code at level M. Valgrind guards the rows' padding, and the last row has none, so it sees any
// read outside the pixels.
static inline Picture picture_of(const void *data, size_t length, size_t channels) {
    QrmendEncoder *encoder = qrmend_encoder_new();
    QrmendOutput *matrix = qrmend_encoder_write(encoder, data, length, QRMEND_OUTPUT_MATRIX, &error);
    CHECK(matrix != NULL);
    const uint8_t *modules = qrmend_output_bytes(matrix, NULL);
    size_t width = qrmend_output_width(matrix), side = width * SCALE + 2 * MARGIN;

    Picture picture = {.side = side, .stride = side * channels + PADDING};
    picture.length = side * picture.stride - PADDING;
    picture.pixels = malloc(picture.length);
    for (size_t y = 0; y < side; y++) {
        for (size_t x = 0; x < side; x++) {
            size_t column = (x - MARGIN) / SCALE, row = (y - MARGIN) / SCALE;
            bool is_dark = column < width && row < width && modules[row * width + column];
            uint8_t *pixel = picture.pixels + y * picture.stride + x * channels;
            memset(pixel, is_dark ? 0 : 255, channels);
            if (channels % 2 == 0) pixel[channels - 1] = 255;
        }
        if (y > 0) VALGRIND_MAKE_MEM_NOACCESS(picture.pixels + y * picture.stride - PADDING, PADDING);
    }
    qrmend_output_free(matrix);
    qrmend_encoder_free(encoder);
    return picture;
}
