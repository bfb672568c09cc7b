| The sound hardware. Each chip's base address is in low memory: VIA, VIA2, ASCBase, SoundBase.

| A VIA's registers
        .equ    vBufB, 0x0000
        .equ    vT1C, 0x0800
        .equ    vT1CH, 0x0A00
        .equ    vACR, 0x1600
        .equ    vPCR, 0x1800
        .equ    vIFR, 0x1A00
        .equ    vIER, 0x1C00
        .equ    vBufA, 0x1E00
        .equ    v2IFR, 0x1A03           | these two reach a 6522 and a pseudo-VIA alike
        .equ    v2IER, 0x1C13
        .equ    vSndEnb, 7              | port B of the Plus and SE: 0 opens the gate
        .equ    v2SndIrq, 4             | the sound chip's bit in VIA2, and its index in Via2DT

| The Plus and SE play one byte per scan line, from the high byte of each word at SoundBase.
        .equ    samplesPerFrame, 370

| The Apple Sound Chip
        .equ    ascFifoA, 0x000
        .equ    ascFifoB, 0x400
        .equ    ascVersion, 0x800
        .equ    ascMode, 0x801          | 0 off, 1 FIFO, 2 wavetable
        .equ    ascControl, 0x802       | bit 1: stereo
        .equ    ascFifoMode, 0x803      | bit 7 empties the FIFOs
        .equ    ascFifoStatus, 0x804    | bit 0: A is half empty; bit 1: A is full or empty
        .equ    ascVolume, 0x806
        .equ    ascClockRate, 0x807     | 0: 22,254.545 Hz
        .equ    ascFifoSize, 1024
