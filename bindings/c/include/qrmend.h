// qrmend writes QR codes, and reads damaged ones. Licence: MIT or Apache-2.0.
//
// Ownership. A pointer that you are given is yours unless it is const: pass it once to the _free
// function of its type. A const one lasts as long as the object that it came from. The library
// keeps no pointer that you pass in.
//
// Errors. A function that takes `error` gives NULL or false when it fails, and then stores a new
// QrmendError there, unless `error` is NULL. The others cannot fail: given NULL, they do nothing
// and give NULL or 0.
//
// Threads. An object may move between threads. It may be shared by calls that take it as const.

#ifndef QRMEND_H
#define QRMEND_H

// Made by cbindgen from bindings/c/src. Do not edit.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Error: a NULL, an impossible size, or a number that is out of place.
#define QRMEND_ERROR_ARGUMENT 1

// Error: a file of a kind that is not read, a locked PDF, or something left out of this build.
#define QRMEND_ERROR_UNSUPPORTED 2

// Error: a file that is empty, truncated or corrupt.
#define QRMEND_ERROR_CORRUPT 3

// Error: a file or a frame that is past a limit.
#define QRMEND_ERROR_TOO_LARGE 4

// Error: data that does not fit, or options that cannot be written or drawn together.
#define QRMEND_ERROR_CANNOT_WRITE 5

// Error: a bug in qrmend. Free the scanner or the session that was in use.
#define QRMEND_ERROR_INTERNAL 6

// Scanner option: how hard to try, as a QRMEND_EFFORT_ constant.
#define QRMEND_SCAN_EFFORT 100

// Scanner option: 1 accepts only reads within the standard's limit of correction. By default 0.
#define QRMEND_SCAN_STRICT 101

// Scanner option: the milliseconds after which the search of a frame or a page ends with what it
// has. Unpacking or drawing a page is not interrupted. By default 0, which is no limit.
#define QRMEND_SCAN_TIME_LIMIT_MS 102

// Scanner option: a frame or a page is left once so many symbols are read. By default 0, for all.
#define QRMEND_SCAN_MAX_SYMBOLS 103

// Scanner option: the largest frame or picture, in millions of pixels. By default 256.
#define QRMEND_SCAN_MAX_MEGAPIXELS 104

// Effort: one look at each likely symbol.
#define QRMEND_EFFORT_FAST 200

// Effort, the default: also takes out blur, and goes after badly damaged symbols.
#define QRMEND_EFFORT_NORMAL 201

// Effort: follows every lead, which may take a second or two.
#define QRMEND_EFFORT_MAX 202

// Pixels: one byte each. The first plane of NV12, NV21, I420 and YUV_420_888 is this.
#define QRMEND_PIXELS_GREY 300

// Pixels: red, green, blue.
#define QRMEND_PIXELS_RGB 301

// Pixels: blue, green, red.
#define QRMEND_PIXELS_BGR 302

// Pixels: red, green, blue, alpha. An alpha that is 0 all over is taken as padding.
#define QRMEND_PIXELS_RGBA 303

// Pixels: blue, green, red, alpha, likewise.
#define QRMEND_PIXELS_BGRA 304

// Pixels: 4:2:2, also called YUY2, of two bytes each.
#define QRMEND_PIXELS_YUYV 305

// List: the symbols that were read.
#define QRMEND_LIST_FOUND 400

// List: those of them that the session has not given before. From a scanner, all of them.
#define QRMEND_LIST_FRESH 401

// List: the symbols that were seen and could not be read.
#define QRMEND_LIST_UNREAD 402

// Property: the page or frame of a file that shows it, counted from 1. In a frame it is 1.
#define QRMEND_SYMBOL_PAGE 500

// Property: 1 if it was read within the standard's own limit of correction.
#define QRMEND_SYMBOL_WITHIN_LIMIT 501

// Property: 1 if it is unread and its modules are under two pixels wide, so a zoom should help.
#define QRMEND_SYMBOL_TOO_SMALL 502

// Property: its place, counted from 1, in a message that spans several symbols. 0 if it is whole.
#define QRMEND_SYMBOL_PART 503

// Property: how many parts that message has.
#define QRMEND_SYMBOL_PART_COUNT 504

// Property: a byte that is the same in all parts of that message.
#define QRMEND_SYMBOL_PART_PARITY 505

// Encoder option: how much of the symbol is parity, as a QRMEND_LEVEL_ constant.
#define QRMEND_WRITE_LEVEL 600

// Encoder option: the kind of symbol, as a QRMEND_FAMILY_ constant.
#define QRMEND_WRITE_FAMILY 601

// Encoder option: pixels a module, in PNG and SVG. By default 8.
#define QRMEND_WRITE_SCALE 602

// Encoder option: light modules round a PNG or SVG. By default 4, or 2 for Micro QR and rMQR.
#define QRMEND_WRITE_MARGIN 603

// Level: survives about 7% of wrong codewords.
#define QRMEND_LEVEL_L 700

// Level, the default: about 15%.
#define QRMEND_LEVEL_M 701

// Level: about 25%.
#define QRMEND_LEVEL_Q 702

// Level: about 30%.
#define QRMEND_LEVEL_H 703

// Family, the default: the everyday QR code.
#define QRMEND_FAMILY_QR 800

// Family: Micro QR.
#define QRMEND_FAMILY_MICRO 801

// Family: rectangular Micro QR.
#define QRMEND_FAMILY_RMQR 802

// Output: a byte for each module, row by row, with 1 for dark and 0 for light. It has no margin.
#define QRMEND_OUTPUT_MATRIX 900

// Output: a PNG file.
#define QRMEND_OUTPUT_PNG 901

// Output: an SVG file.
#define QRMEND_OUTPUT_SVG 902

// Writes the smallest symbol that holds some data.
typedef struct QrmendEncoder QrmendEncoder;

// Why a call failed.
typedef struct QrmendError QrmendError;

// A symbol that was written.
typedef struct QrmendOutput QrmendOutput;

// What a frame or a file showed. It does not depend on the scanner, the session or the input.
typedef struct QrmendReport QrmendReport;

// Reads frames and files. It keeps its working memory between them, so use it again.
typedef struct QrmendScanner QrmendScanner;

// Reads a camera's frames. It looks first where symbols last were, spreads costly work over the
// frames, and adds up what they show of a symbol that none gives alone. Its memory is bounded.
typedef struct QrmendSession QrmendSession;

// A symbol, read or not. It belongs to its report.
typedef struct QrmendSymbol QrmendSymbol;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "0.1.0".
const char *qrmend_version(void);

// One of the QRMEND_ERROR_ constants. Later versions may add more.
int32_t qrmend_error_code(const QrmendError *error);

// The cause in English, as UTF-8.
const char *qrmend_error_message(const QrmendError *error);

void qrmend_error_free(QrmendError *error);

// A scanner with the default options.
QrmendScanner *qrmend_scanner_new(void);

// Sets one of the QRMEND_SCAN_ options. If it fails, nothing has changed.
bool qrmend_scanner_set(QrmendScanner *scanner, int32_t option, int32_t value, QrmendError **error);

void qrmend_scanner_free(QrmendScanner *scanner);

// Reads every symbol on every page of a picture or a document, whose type is told by its content.
// If any page cannot be decoded, the call fails.
QrmendReport *qrmend_scanner_read_file(QrmendScanner *scanner,
                                       const void *bytes,
                                       size_t length,
                                       QrmendError **error);

// Reads every symbol in a frame. `pixels` has `length` bytes, in rows that start `stride` bytes
// apart; the last needs no padding. `format` is a QRMEND_PIXELS_ constant. A frame with no symbol
// gives an empty report.
QrmendReport *qrmend_scanner_read_frame(QrmendScanner *scanner,
                                        const void *pixels,
                                        size_t length,
                                        size_t width,
                                        size_t height,
                                        size_t stride,
                                        int32_t format,
                                        QrmendError **error);

// A session with a copy of this scanner's options. QRMEND_EFFORT_MAX counts as normal.
QrmendSession *qrmend_session_new(const QrmendScanner *scanner, QrmendError **error);

// Reads the next frame, which is given as to qrmend_scanner_read_frame.
QrmendReport *qrmend_session_read_frame(QrmendSession *session,
                                        const void *pixels,
                                        size_t length,
                                        size_t width,
                                        size_t height,
                                        size_t stride,
                                        int32_t format,
                                        QrmendError **error);

void qrmend_session_free(QrmendSession *session);

// How many symbols one of the QRMEND_LIST_ lists has.
size_t qrmend_report_count(const QrmendReport *report, int32_t list);

// A symbol of that list, counted from 0, or NULL past its end.
const QrmendSymbol *qrmend_report_symbol(const QrmendReport *report, int32_t list, size_t index);

// Whether the time limit ended a search, so that symbols may be missing.
bool qrmend_report_is_cut_short(const QrmendReport *report);

void qrmend_report_free(QrmendReport *report);

// The message as it was stored, or NULL if the symbol is unread. `length` may be NULL.
const uint8_t *qrmend_symbol_bytes(const QrmendSymbol *symbol, size_t *length);

// The message as UTF-8, or NULL if it is binary or unread. A NUL follows it, and it may hold
// others. `length` may be NULL.
const char *qrmend_symbol_text(const QrmendSymbol *symbol, size_t *length);

// An English sentence on how far an unread symbol got, as UTF-8, or NULL if it was read.
const char *qrmend_symbol_problem(const QrmendSymbol *symbol);

// Eight numbers: x and y of each outer corner, clockwise from the symbol's own top left. They are
// in pixels, but in points in a PDF and in modules in a typed grid.
const float *qrmend_symbol_corners(const QrmendSymbol *symbol);

// One of the QRMEND_SYMBOL_ properties. It is 0 where it does not apply or is not known.
int32_t qrmend_symbol_get(const QrmendSymbol *symbol, int32_t property);

// An encoder with the default options.
QrmendEncoder *qrmend_encoder_new(void);

// Sets one of the QRMEND_WRITE_ options. If it fails, nothing has changed.
bool qrmend_encoder_set(QrmendEncoder *encoder, int32_t option, int32_t value, QrmendError **error);

// Writes UTF-8 text or any other bytes as one symbol. `form` is a QRMEND_OUTPUT_ constant.
QrmendOutput *qrmend_encoder_write(const QrmendEncoder *encoder,
                                   const void *data,
                                   size_t length,
                                   int32_t form,
                                   QrmendError **error);

void qrmend_encoder_free(QrmendEncoder *encoder);

// The matrix or the file. A NUL follows it, so an SVG is also a string. `length` may be NULL.
const uint8_t *qrmend_output_bytes(const QrmendOutput *output, size_t *length);

// The modules in a row of the symbol. A matrix's length is this times its rows.
size_t qrmend_output_width(const QrmendOutput *output);

void qrmend_output_free(QrmendOutput *output);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* QRMEND_H */
