// Writes a code, slides it across the frames of a pretended camera, and prints it once.

#include <qrmend.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

// Owns what a call gave, or throws its error.
template <typename T> auto own(T *given, void (*release)(T *), QrmendError *&error) {
    if (!given) {
        std::unique_ptr<QrmendError, void (*)(QrmendError *)> cause(error, qrmend_error_free);
        throw std::runtime_error(qrmend_error_message(cause.get()));
    }
    return std::unique_ptr<T, void (*)(T *)>(given, release);
}

int main() {
    QrmendError *error = nullptr;
    const std::string text = "https://example.org";
    auto encoder = own(qrmend_encoder_new(), qrmend_encoder_free, error);
    auto matrix = own(
        qrmend_encoder_write(encoder.get(), text.data(), text.size(), QRMEND_OUTPUT_MATRIX, &error),
        qrmend_output_free, error);
    const uint8_t *modules = qrmend_output_bytes(matrix.get(), nullptr);
    const size_t side = qrmend_output_width(matrix.get());

    auto scanner = own(qrmend_scanner_new(), qrmend_scanner_free, error);
    auto session = own(qrmend_session_new(scanner.get(), &error), qrmend_session_free, error);

    const size_t width = 300, height = 200, stride = 320, scale = 4;
    for (size_t left = 20; left < 100; left += 10) {
        std::vector<uint8_t> frame(stride * height, 220);
        for (size_t y = 0; y < side * scale; y++) {
            for (size_t x = 0; x < side * scale; x++) {
                if (modules[y / scale * side + x / scale]) frame[(40 + y) * stride + left + x] = 30;
            }
        }
        auto report = own(qrmend_session_read_frame(session.get(), frame.data(), frame.size(), width,
                                                    height, stride, QRMEND_PIXELS_GREY, &error),
                          qrmend_report_free, error);
        for (size_t i = 0; i < qrmend_report_count(report.get(), QRMEND_LIST_FRESH); i++) {
            const QrmendSymbol *symbol = qrmend_report_symbol(report.get(), QRMEND_LIST_FRESH, i);
            if (const char *read = qrmend_symbol_text(symbol, nullptr)) std::cout << read << '\n';
        }
    }
}
