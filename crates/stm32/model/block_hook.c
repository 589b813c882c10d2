/* What has to happen before every basic block, and would be far too slow in Python. */

#include <stdint.h>

#define FLASH_START 0x08000000u
#define RAM_START 0x20000000u

/* Mirrored by `Counters` in cpu.py. */
struct counters {
    uint64_t instructions;
    uint64_t stop_at;
    /* The priority of an interrupt that only a mask holds back, or 256. */
    uint32_t waiting_priority;
    uint32_t flash_is_busy;
    /* The first block to run from flash while it was busy. */
    uint32_t stalled_address;
    uint32_t marked_address;
    uint32_t mark_was_reached;
    uint32_t was_stopped;
    int primask_register, basepri_register;
    const uint16_t *flash, *ram;
    int (*emu_stop)(void *engine);
    int (*reg_read)(void *engine, int id, void *value);
};

static int can_interrupt(void *engine, const struct counters *c) {
    uint64_t primask = 0, basepri = 0;
    if (c->waiting_priority > 255) return 0;
    c->reg_read(engine, c->primask_register, &primask);
    c->reg_read(engine, c->basepri_register, &basepri);
    return !primask && (!basepri || c->waiting_priority < basepri);
}

void before_block(void *engine, uint64_t address, uint32_t bytes, struct counters *c) {
    if (c->instructions >= c->stop_at || can_interrupt(engine, c)) {
        c->was_stopped = 1;
        c->emu_stop(engine);
        return;
    }
    if (address < FLASH_START || (address >= FLASH_START + 0x100000 && address < RAM_START)) return;

    int is_flash = address < RAM_START;
    if (is_flash && c->flash_is_busy && !c->stalled_address) c->stalled_address = address;
    if (address == c->marked_address) c->mark_was_reached = 1;
    const uint16_t *code =
        is_flash ? c->flash + (address - FLASH_START) / 2 : c->ram + (address - RAM_START) / 2;
    /* A Thumb instruction is two halfwords long if its first is 0xE800 or more. */
    for (const uint16_t *end = code + bytes / 2; code < end; code += *code >= 0xE800 ? 2 : 1)
        c->instructions++;
}
