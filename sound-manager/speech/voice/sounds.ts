// The acoustics of each speech sound, for an adult male tract. Frequencies and bandwidths are in hertz, times in
// milliseconds, and levels in decibels with 60 as a full vowel and 0 as off. docs/speech.md says how they were set.

/**
 * A vowel holds its first formants for `hold` percent of its length and then glides to the second set. The last four
 * are allophones: AX or UX fused with r, AO before r, AE before a nasal, and AX fused with l.
 */
// biome-ignore format: a table
const VOWELS = {
  //        ms    F1    F2    F3   F1'   F2'   F3'  hold    B1    B2    B3 level
  IY:    [ 160,  330, 2270, 2790,  270, 2390, 2830,   15,   65,  120,  240,   59],
  IH:    [ 125,  400, 1910, 2620,  450, 1840, 2600,   19,   80,  115,  140,   61],
  EY:    [ 190,  510, 1980, 2560,  360, 2280, 2660,   13,   80,  125,  155,   60],
  EH:    [ 140,  620, 1780, 2590,  660, 1690, 2420,   16,  100,  135,  200,   60],
  AE:    [ 215,  730, 1670, 2510,  800, 1550, 2390,   25,  115,  170,  225,   58],
  AA:    [ 210,  780, 1180, 2640,  810, 1210, 2540,   23,  185,  125,  225,   58],
  AO:    [ 210,  660,  950, 2740,  650,  990, 2580,   35,  130,  155,  195,   59],
  OW:    [ 195,  560, 1170, 2570,  420,  930, 2540,   12,   90,  110,  200,   59],
  UH:    [ 130,  410, 1200, 2390,  440, 1230, 2320,   32,   70,  135,  160,   61],
  UW:    [ 180,  330, 1460, 2360,  310, 1040, 2320,   20,   50,  155,  145,   59],
  UX:    [ 135,  610, 1380, 2680,  610, 1300, 2610,   26,   90,  140,  200,   59],
  AY:    [ 230,  770, 1290, 2530,  520, 1980, 2490,   24,  115,  120,  230,   58],
  AW:    [ 240,  760, 1490, 2490,  610, 1000, 2520,   22,  125,  145,  175,   59],
  OY:    [ 250,  520,  880, 2460,  430, 2000, 2420,   34,  125,   90,  200,   60],
  AX:    [ 100,  510, 1470, 2550,  480, 1400, 2540,   34,  125,  155,  200,   57],
  IX:    [ 100,  430, 1870, 2640,  410, 1850, 2530,   33,   60,  100,  160,   60],
  ER:    [ 130,  480, 1400, 1820,  450, 1390, 1750,   20,  115,  130,  165,   59],
  OR:    [ 150,  490,  750, 2300,  520,  880, 2230,   38,  105,  115,  115,   59],
  AN:    [ 210,  640, 1900, 2690,  690, 1740, 2570,   38,  205,  140,  280,   59],
  EL:    [ 100,  490, 1000, 2760,  460,  970, 2640,   33,  100,  195,  180,   60],
};

/**
 * Where a consonant meets a vowel, each formant lies `pull` percent of the way from the consonant's locus to the
 * vowel, and the vowel takes `reach` to get free. `tilt` dulls the voicing by that many decibels at 3 kHz. The last
 * six are allophones: l and r after a vowel, the tail of ER, the flap of "city", and k and g beside back vowels.
 */
// biome-ignore format: a table
export const CONSONANTS = {
  //        ms    F1    F2    F3 pull1 pull2 pull3 reach    B1    B2    B3 level  tilt
  w:     [  80,  290,  650, 2350,   43,   19,   36,   72,   95,  120,  165,   51,    4],
  y:     [  80,  240, 2450, 2850,   40,   42,   62,  109,   75,  210,  350,   56,    1],
  r:     [  80,  350, 1160, 1580,   60,   49,   33,  104,   65,  115,  145,   55,    1],
  l:     [  80,  360, 1010, 3070,   62,   27,   32,   70,   75,  175,  300,   54,    1],
  m:     [  80,  380,  950, 2280,   32,   54,   55,   38,   85,  340,  150,   54,    1],
  n:     [  70,  350, 1830, 2850,   43,   49,   37,   62,  115,  490,  155,   53,    5],
  N:     [  90,  290, 2490, 2540,   33,   47,   24,   62,  165,  440,  180,   55,   10],
  f:     [ 110,  400, 1050, 2270,   48,   68,   52,   36,  320,  170,  210,    0,    0],
  v:     [  65,  280, 1130, 2120,   49,   52,   49,   52,  165,  205,  165,   44,    7],
  T:     [ 105,  320, 1540, 2650,   69,   47,   37,   45,  320,  190,  225,    0,    0],
  D:     [  55,  320, 1410, 2670,   49,   40,   16,   77,  165,  145,  220,   52,    5],
  s:     [ 120,  310, 1640, 2690,   48,   53,   43,   55,  290,  200,  270,    0,    0],
  z:     [  90,  290, 1530, 2670,   28,   46,   37,   67,  160,  155,  205,   42,    9],
  S:     [ 120,  240, 1920, 2580,   57,   32,   44,   64,  220,  260,  290,    0,    0],
  Z:     [  85,  290, 1980, 2780,   20,   25,   24,   90,  105,  200,  320,   44,    9],
  p:     [  90,  340,  910, 2070,   55,   69,   59,   38,  210,  210,  240,    0,    0],
  b:     [  80,  260,  990, 2210,   43,   64,   62,   28,  130,  185,  260,   42,   25],
  t:     [  85,  330, 1830, 2600,   53,   36,   45,   55,  180,  220,  220,    0,    0],
  d:     [  70,  280, 1890, 2780,   36,   42,   43,   63,  140,  175,  190,   42,   24],
  k:     [  95,  370, 2290, 2440,   62,   60,   43,   58,  140,  210,  190,    0,    0],
  g:     [  80,  260, 2480, 2680,   27,   39,   64,   79,  140,  100,  165,   44,   19],
  C:     [ 130,  290, 1910, 2730,   41,   41,   30,   72,  220,  135,  230,    0,    0],
  J:     [ 105,  270, 2070, 2760,   35,   32,   40,   75,  150,  225,  125,   44,   17],
  h:     [  75,  610, 1380, 2500,   95,   98,   94,   31,  350,  260,  290,    0,    0],
  darkL: [  90,  410,  840, 3080,   45,   28,   29,  118,  105,  210,  300,   56,    0],
  darkR: [  90,  520, 1420, 1780,   45,   54,   34,  127,  110,  130,  165,   57,    0],
  tailR: [  60,  460, 1460, 1850,   43,   44,   32,   66,  100,  130,  145,   56,    2],
  flap:  [  30,  280, 1780, 2730,   47,   24,   33,   57,  190,  300,  220,   45,    3],
  backK: [  95,  330, 1760, 2100,   57,   67,   48,   69,  155,  195,  175,    0,    0],
  backG: [  80,  290, 1920, 2360,   23,   66,   34,   64,  115,  240,  185,   43,   24],
};

/** The resonances of the nose while the mouth is shut, and the width of F1 in a vowel that the nose opens on to. */
// biome-ignore format: a table
const MURMURS = {
  //        F1    F2    F3    B1
  m:     [ 280, 1280, 2220,  225],
  n:     [ 300, 1670, 2540,  270],
  N:     [ 310, 1980, 2270,  260],
};

/**
 * Turbulence: its level at F2, at F3 and in three fixed bands, its flat part, and breath through the whole tract.
 * A stop makes it only for its last `burst`, and delays a stressed vowel's voicing by `lag`.
 */
// biome-ignore format: a table
const NOISES = {
  //        A2    A3  3500  4800  6500  flat breath burst  lag
  f:     [  26,   34,   20,   17,   25,   33,   36,    0,    6],
  v:     [  21,   25,   16,   23,   17,   21,   21,    0,    0],
  T:     [  19,   28,   19,   32,   28,   29,   35,    0,    1],
  D:     [  20,   23,   13,   23,   22,   20,   24,    0,    0],
  s:     [  19,   16,   38,   53,   48,   26,   31,    0,    9],
  z:     [  18,   21,   35,   47,   41,   22,   20,    0,    0],
  S:     [  38,   48,   48,   46,   45,   18,   39,    0,   16],
  Z:     [  35,   46,   45,   42,   38,   23,   20,    0,    0],
  p:     [  36,   37,   22,   24,   21,   34,   51,   17,   45],
  b:     [  36,   38,   25,   20,   16,   32,   41,    5,    0],
  t:     [  24,   39,   41,   49,   38,   36,   53,   33,   31],
  d:     [  31,   40,   42,   45,   31,   33,   37,    5,    4],
  k:     [  48,   41,   36,   35,   22,   32,   49,   35,   42],
  g:     [  48,   42,   37,   32,   23,   23,   39,   12,    4],
  C:     [  33,   54,   51,   50,   45,   23,   47,   95,   19],
  J:     [  30,   48,   49,   45,   43,   24,   29,   44,    1],
  h:     [  23,   18,   20,   16,   12,    9,   48,    0,    0],
  backK: [  47,   28,   30,   31,   21,   22,   51,   36,   41],
  backG: [  48,   29,   31,   32,   21,   21,   43,   14,    1],
};

export type VowelSound = keyof typeof VOWELS;
export type ConsonantSound = keyof typeof CONSONANTS;
export type Sound = VowelSound | ConsonantSound | "silence" | "breath";

export type Manner = "vowel" | "approximant" | "nasal" | "fricative" | "stop" | "silence";

/** F1, F2 and F3, then their bandwidths. */
export type TractShape = readonly number[];
/** Places in a `TractShape`. */
export const [F1, B1] = [0, 3];

/** The rows of one sound, by name. */
export interface Acoustics {
  readonly manner: Manner;
  readonly milliseconds: number;
  readonly first: TractShape;
  readonly last: TractShape;
  readonly hold: number;
  readonly locus: TractShape;
  readonly pull: readonly number[];
  readonly reach: number;
  readonly voicing: number;
  readonly tilt: number;
  readonly frication: readonly number[];
  readonly aspiration: number;
  readonly burst: number;
  readonly lag: number;
}

export const NEUTRAL: TractShape = [500, 1500, 2500, 90, 110, 180];

const SILENCE: Acoustics = {
  manner: "silence",
  milliseconds: 120,
  first: NEUTRAL,
  last: NEUTRAL,
  hold: 0,
  locus: NEUTRAL,
  pull: [0.5, 0.5, 0.5, 0.5, 0.5, 0.5],
  reach: 60,
  voicing: 0,
  tilt: 0,
  frication: [0, 0, 0, 0, 0, 0],
  aspiration: 0,
  burst: 0,
  lag: 0,
};

function amplitude(decibels: number): number {
  return decibels > 0 ? Math.exp(((decibels - 60) * Math.LN10) / 20) : 0;
}

function vowel(sound: VowelSound): Acoustics {
  const [milliseconds, f1, f2, f3, g1, g2, g3, hold, b1, b2, b3, level] = VOWELS[sound];
  const first = [f1, f2, f3, b1, b2, b3];
  const last = [g1, g2, g3, b1, b2, b3];
  return { ...SILENCE, manner: "vowel", milliseconds, first, last, hold: hold / 100, voicing: amplitude(level) };
}

function consonant(sound: ConsonantSound): Acoustics {
  const [milliseconds, f1, f2, f3, p1, p2, p3, reach, b1, b2, b3, level, tilt] = CONSONANTS[sound];
  const locus = [f1, f2, f3, b1, b2, b3];
  const pull = [p1 / 100, p2 / 100, p3 / 100, 0.7, 0.7, 0.7];
  const voicing = amplitude(level);
  const base = { ...SILENCE, milliseconds, first: locus, last: locus, locus, pull, reach, voicing, tilt };
  if (sound in MURMURS) {
    const [m1, m2, m3, nasalB1] = MURMURS[sound as keyof typeof MURMURS];
    const murmur = [m1, m2, m3, b1, b2, b3];
    return {
      ...base,
      manner: "nasal",
      first: murmur,
      last: murmur,
      locus: locus.with(B1, nasalB1),
      pull: pull.with(B1, 0),
    };
  }
  if (!(sound in NOISES)) return { ...base, manner: "approximant" };
  const row = NOISES[sound as keyof typeof NOISES];
  const [breath, burst, lag] = row.slice(6);
  const frication = row.slice(0, 6).map(amplitude);
  return { ...base, manner: burst > 0 ? "stop" : "fricative", frication, aspiration: amplitude(breath), burst, lag };
}

/** A stop with a short burst, unlike the affricates C and J. */
export function isPlosive({ manner, burst }: Acoustics): boolean {
  return manner === "stop" && burst < 40;
}

export function acousticsOf(sound: Sound): Acoustics {
  if (sound === "silence") return SILENCE;
  if (sound === "breath") return { ...SILENCE, milliseconds: 280, aspiration: amplitude(40) };
  return sound in VOWELS ? vowel(sound as VowelSound) : consonant(sound as ConsonantSound);
}
