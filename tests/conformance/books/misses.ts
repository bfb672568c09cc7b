/**
 * The claims that do not hold, each by a piece of its line. One that starts to hold fails until it is taken out.
 * An observation is named by its run in tests/conformance/apple.
 */
export const MISSES: { claims: string[]; reason: string }[] = [
  {
    claims: ["Timbre 0 is a sine and 255 buzzes", "With the sound chip, timbre can change during a note"],
    reason:
      "6.0.8's timbre narrows half of a sine, and its third harmonic stays below what these claims take for a buzz. " +
      "Its note synthesizer has the version of 6.0.2's, which is assumed to share the wave.",
  },
  {
    claims: ["initChan2 opens the chip's third wave table"],
    reason:
      "It does, but not byte for byte: 6.0.8 scales each table to a quarter of the range, and 6.0.2 is assumed to.",
  },
  {
    claims: [
      "Its loop points, counted in bytes, loop the whole of a stereo sound",
      "One resource can install a voice and play a tune on it (ii 2.0)",
    ],
    reason:
      "These time a first note. In the instrument runs, one of 400 ms sounded for 446 under 6.0.8 and 460 under 3.0.",
  },
  {
    claims: [
      "The callback gets both parameters, after the sound before it (ii 3.0)",
      "One resource may hold two sampled sounds with a rest between (ii 3.0)",
    ],
    reason: "In the buffer run, 3.0 took its next command 85 to 98 ms before the sound's end. A rest starts as early.",
  },
  {
    claims: ["The Simple Beep is an A that fades over 0.24 s"],
    reason: "ii 3.0 beep: Apple's lasted 368 ms. Ours is also too long for the claim, though shorter than that.",
  },
  {
    claims: ["A rate of 0 pauses a sound, and the old rate carries on from there (ii 3.0)"],
    reason:
      "It does, but the callback comes 88 ms early where the claim allows 80. That follows from 3.0's observed mixing " +
      "ahead in blocks of 1024 frames; the case itself was not observed.",
  },
  {
    claims: [
      "An 11 kHz sound is interpolated, unless initNoInterp is given (ii 3.0)",
      "reInitCmd turns interpolation off and on during a sound (ii 3.0)",
    ],
    reason: "Apple's 3.0 interpolated an exact doubling even with initNoInterp.",
  },
  {
    claims: ["A queue of length 0 gives badChannel (ii 3.0)"],
    reason: "Apple's 3.0 gave paramErr.",
  },
  {
    claims: ["A channel is busy during a waitCmd"],
    reason: "ii 2.0 status and ii 3.0 status: scChannelBusy was false in a waitCmd.",
  },
  {
    claims: ["It cannot be used where there is no play from disk"],
    reason:
      "Not observed under 2.0. Programs written for 0.1.0 use double buffers on a Plus, so they work, and --strict warns.",
  },
];
