// Prints the codes in a picture or a document that comes on standard input.
//
//     cc read.c $(pkg-config --cflags --libs qrmend) -o read && ./read < torn.jpg

#include <qrmend.h>
#include <stdio.h>

int main(void) {
    static char file[64 << 20];
    size_t length = fread(file, 1, sizeof file, stdin);

    QrmendError *error = NULL;
    QrmendScanner *scanner = qrmend_scanner_new();
    QrmendReport *report = qrmend_scanner_read_file(scanner, file, length, &error);
    qrmend_scanner_free(scanner);
    if (!report) {
        fprintf(stderr, "%s\n", qrmend_error_message(error));
        qrmend_error_free(error);
        return 2;
    }

    const QrmendSymbol *symbol;
    for (size_t i = 0; (symbol = qrmend_report_symbol(report, QRMEND_LIST_FOUND, i)); i++) {
        const char *text = qrmend_symbol_text(symbol, NULL);
        puts(text ? text : "(binary)");
    }
    for (size_t i = 0; (symbol = qrmend_report_symbol(report, QRMEND_LIST_UNREAD, i)); i++) {
        fprintf(stderr, "%s\n", qrmend_symbol_problem(symbol));
    }
    qrmend_report_free(report);
    return 0;
}
