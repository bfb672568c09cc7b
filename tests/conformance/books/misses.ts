/** The claims that do not hold, each by a piece of its line. One that starts to hold fails until it is taken out. */
export const MISSES: { claims: string[]; reason: string }[] = [
  {
    claims: ["a remainder no more than its share"],
    reason: "Observed under 6.0.8: 100 samples gave 34 bytes at 3:1 and 17 at 6:1, so Apple's rounds up.",
  },
  {
    claims: ["Listing 2-1 with a qLength of 200"],
    reason:
      "The book contradicts itself. Its record holds the queue, and other claims have a longer record give a longer one.",
  },
  {
    claims: [
      "'snd ' resources 1 to 4",
      "Panning by reInitCmd leaves a stereo sound alone",
      "A resumeCmd does not interrupt",
      "resumeCmd is only for a pause",
      "initNoDrop:",
      "Listing 2-36",
      "Listing 2-40",
      "stateVars carries",
      "A Plus plays all MACE at 22 kHz",
      "It cannot be used where there is no play from disk",
      "SpeakString (IM 1)",
    ],
    reason: "Not implemented.",
  },
];
