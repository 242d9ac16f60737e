// The C interface to a circuit's model. Vectors cross it as 32-bit words, the lowest first.

#include <cstring>
#include <string>

#include "Vmodel.h"

#undef fopen
#define EXPORT extern "C" __attribute__((visibility("default")))

struct Board {
    VerilatedContext context;
    std::unique_ptr<Vmodel> model;
};

static std::string memory_folder;

FILE* lcdgen_fopen(const char* name, const char* mode) {
    return std::fopen((memory_folder + "/" + name).c_str(), mode);
}

// The number of words in `inputs` and `outputs`.
EXPORT void lcdgen_sizes(size_t* sizes) {
    sizes[0] = sizeof(Vmodel::inputs) / 4;
    sizes[1] = sizeof(Vmodel::outputs) / 4;
}

// Reads the memories' contents from `folder`.
EXPORT Board* lcdgen_open(const char* folder) {
    memory_folder = folder;
    auto* board = new Board;
    board->context.threads(1);
    board->model = std::make_unique<Vmodel>(&board->context, "");
    board->model->clock = 0;
    board->model->eval();
    return board;
}

EXPORT void lcdgen_close(Board* board) { delete board; }

// Gives one rising edge, at which the circuit runs as many ticks as its inputs say.
EXPORT void lcdgen_run(Board* board, const uint32_t* inputs, uint32_t* outputs) {
    Verilated::threadContextp(&board->context);
    Vmodel& model = *board->model;
    std::memcpy(&model.inputs, inputs, sizeof model.inputs);
    for (int level : {0, 1}) {
        model.clock = level;
        model.eval();
    }
    std::memcpy(outputs, &model.outputs, sizeof model.outputs);
}
