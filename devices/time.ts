/** All time is counted in ticks of the 15.6672 MHz crystal, in plain numbers: never apply `|0` or `>>` to one. */
export const TICKS_PER_SECOND = 15_667_200;

/** One cycle of the VIA's 783.36 kHz E clock. */
export const TICKS_PER_VIA_CYCLE = 20;

/** One scan line, and so one sample at the hardware's rate. */
export const TICKS_PER_SAMPLE = 704;

/** Scan lines in a frame, which is also the length of the Plus's sound buffer in words. */
export const LINES_PER_FRAME = 370;

/** So many lines at the start of a frame are blank. In each of the others, pixels are drawn for so many ticks. */
export const BLANK_LINES = 28;
export const PIXEL_TICKS = 512;

/** One 60.15 Hz frame, from one vertical blanking interrupt to the next. */
export const TICKS_PER_FRAME = LINES_PER_FRAME * TICKS_PER_SAMPLE;

/** 22254.545 Hz. */
export const SAMPLE_RATE = TICKS_PER_SECOND / TICKS_PER_SAMPLE;

/**
 * The first value of a busy field that holds a tick. One that starts as a small integer changes its object's layout
 * after 137 s, and V8 then throws away all the code that it has optimised for that object.
 */
export const UNSET = Number.NaN;
