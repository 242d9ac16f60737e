// The C interface to a wrapped design. Vectors cross it as 32-bit words, the lowest first.

#include <array>
#include <cstdarg>
#include <cstring>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "Vmodel.h"

#undef fopen
#undef while
#define EXPORT extern "C" __attribute__((visibility("default")))

namespace lcdgen {

// A design may print at every clock.
constexpr size_t MOST_PRINTED = 16384;

std::vector<std::string> folders;
std::string printed;
std::string failure;
std::set<std::string> told;

struct Board {
    VerilatedContext context;
    std::unique_ptr<Vmodel> model;
    uint64_t period_ps;
};

template <typename Port>
auto words_of(const Port& port) {
    std::array<uint32_t, sizeof(Port) / 4> words;
    std::memcpy(words.data(), &port, sizeof(Port));
    return words;
}

// For what stops a simulator but not an FPGA. Each kind is told once.
void ignore(const char* what, const char* file, int line) {
    if (!told.insert(what).second) return;
    lcdgen_printf("%s:%d: %s is ignored, as on an FPGA\n", file, line, what);
}

// Returns what `work` does, or 0 after a fatal error.
template <typename Work>
uint64_t guarded(Board* board, Work work) {
    try {
        Verilated::threadContextp(&board->context);
        return work(*board->model);
    } catch (const std::exception& error) {
        failure = error.what();
        return 0;
    }
}

}  // namespace lcdgen

int lcdgen_printf(const char* format, ...) {
    if (lcdgen::printed.size() >= lcdgen::MOST_PRINTED) return 0;
    char text[lcdgen::MOST_PRINTED];
    va_list arguments;
    va_start(arguments, format);
    const int length = std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    lcdgen::printed += text;
    if (lcdgen::printed.size() >= lcdgen::MOST_PRINTED) lcdgen::printed += "\n(the rest is left out)\n";
    return length;
}

FILE* lcdgen_fopen(const char* name, const char* mode) {
    FILE* file = std::fopen(name, mode);
    for (const auto& folder : lcdgen::folders) {
        if (!file && mode[0] == 'r') file = std::fopen((folder + "/" + name).c_str(), mode);
    }
    return file;
}

void lcdgen_give_up() { throw std::runtime_error("a loop never ends"); }

void vl_finish(const char* file, int line, const char*) { lcdgen::ignore("$finish", file, line); }

void vl_stop(const char* file, int line, const char*) { lcdgen::ignore("$stop", file, line); }

void vl_fatal(const char* file, int line, const char*, const char* message) {
    if (std::strstr(message, "$readmem file address beyond")) {
        return lcdgen::ignore("a word past the end of the memory", file, line);
    }
    const bool is_users = file && file[0] && !std::strstr(file, "lcdgen_wrapper");
    const std::string place = is_users ? file + (":" + std::to_string(line)) + ": " : "";
    throw std::runtime_error(place + message);
}

EXPORT void lcdgen_add_folder(const char* folder) { lcdgen::folders.push_back(folder); }

EXPORT const char* lcdgen_printed() { return lcdgen::printed.c_str(); }

EXPORT const char* lcdgen_failure() { return lcdgen::failure.c_str(); }

// The number of words in `inputs` and `outputs`.
EXPORT void lcdgen_sizes(size_t* sizes) {
    sizes[0] = sizeof(Vmodel::inputs) / 4;
    sizes[1] = sizeof(Vmodel::outputs) / 4;
}

EXPORT lcdgen::Board* lcdgen_open(uint64_t period_ps) {
    auto* board = new lcdgen::Board;
    board->context.threads(1);
    board->model = std::make_unique<Vmodel>(&board->context, "");
    board->period_ps = period_ps;
    return board;
}

EXPORT void lcdgen_close(lcdgen::Board* board) { delete board; }

// Sets the inputs and lets the logic settle. Returns 0 after a fatal error.
EXPORT uint64_t lcdgen_set(lcdgen::Board* board, const uint32_t* inputs) {
    return lcdgen::guarded(board, [=](Vmodel& model) {
        std::memcpy(&model.inputs, inputs, sizeof model.inputs);
        lcdgen_laps = 0;
        model.eval();
        return 1;
    });
}

EXPORT void lcdgen_get_outputs(lcdgen::Board* board, uint32_t* words) {
    std::memcpy(words, &board->model->outputs, sizeof(Vmodel::outputs));
}

// Gives rising edges until a watched bit of `outputs` changes, `most` at most. Returns how many,
// or 0 after a fatal error.
EXPORT uint64_t lcdgen_run(lcdgen::Board* board, uint64_t most, const uint32_t* watched) {
    return lcdgen::guarded(board, [=](Vmodel& model) {
        const auto before = lcdgen::words_of(model.outputs);
        uint64_t edges = 0;
        uint32_t changed = 0;
        do {
            lcdgen_laps = 0;
            model.clock = 0;
            model.eval();
            board->context.timeInc(board->period_ps);
            model.clock = 1;
            model.eval();
            const auto now = lcdgen::words_of(model.outputs);
            for (size_t word = 0; word < now.size(); word++) changed |= (now[word] ^ before[word]) & watched[word];
        } while (++edges < most && !changed);
        return edges;
    });
}
