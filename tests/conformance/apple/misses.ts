/** The cases that come out otherwise than Apple's, under their reasons. */
export const MISSES: Record<string, string[]> = {
  "Apple's 3.0 refused it. macsnd 0.1.0 accepted it, so 3.0 goes on doing so, with a warning under --strict": [
    "ii 3.0 control-unknown: an unknown command",
    "ii 3.0 new-unknown: SndNewChannel for synthesizer -1",
    "ii 3.0 new-unknown: SndNewChannel for synthesizer -1, chan",
    "ii 3.0 bad-arguments: SndChannelStatus, length 100",
    "ii 3.0 bad-arguments: SndManagerStatus, length 100",
    "ii 3.0 bad-arguments: SndDoImmediate of an unknown command",
    "ii 3.0 bad-arguments: SndDoCommand of an unknown command",
    "ii 3.0 bad-arguments: timbreCmd for a sampled channel",
    "ii 3.0 buffer-without-synthesizer: bufferCmd, sounds",
    "ii 3.0 buffer-without-synthesizer: bufferCmd",
    "ii 3.0 modifier-order: SndAddModifier",
    "ii 3.0 own-synthesizer-watch: SndNewChannel",
  ],
  "Apple's 3.0 has no stubs: firstMod leads to private records, which the probe happens to count as three": [
    "ii 3.0 play-on-channel: afterwards, stubs",
    "ii 3.0 record-none: new, stubs",
    "ii 3.0 record-square: new, stubs",
    "ii 3.0 record-sampled: new, stubs",
    "ii 3.0 table: record, stubs",
  ],
  "Apple's sampled synthesizer for the Plus sets a bit of its own in flags, whose meaning is unknown": [
    "plus 2.0 record-sampled: new, flags",
    "plus 2.0 record-sampled: paused with commands queued, flags",
  ],
  "On a II, callbacks run at mask 2 here, since the FIFO's interrupt must not enter the mixer that calls them": [
    "ii 2.0 buffer: interrupt mask in callbacks",
    "ii 3.0 buffer: interrupt mask in callbacks",
  ],
  "The second buffer is lost here, as on the Plus. Why Apple's first one ends 54 ms early is unknown": [
    "ii 2.0 buffer: bufferCmd sent at once over another, length",
  ],
  "0.1.0 promised that a synchronous call returns after the last sample, and programs count on that": [
    "ii 3.0 buffer: SndDisposeChannel returns before the end",
    "ii 3.0 play: SndPlay(NIL) returns before the end",
  ],
  "It depends on which refill or block a command just makes, and so on the speed of Apple's loops": [
    "ii 2.0 instrument: note 72 for 400 ms, length",
    "ii 2.0 instrument: note 53 for 400 ms, length",
    "ii 2.0 instrument: a note longer than its unlooped sound, callback",
    "ii 2.0 instrument: a note shorter than its sound, with nothing after, length",
    "ii 2.0 instrument: a note with samples after its loop, with nothing after, length",
  ],
  "Apple's mixes two blocks before it starts, and takes longer over them": [
    "ii 2.0 double-buffer: five buffers, latency",
    "ii 2.0 double-buffer: first doubleback",
    "ii 3.0 double-buffer: five buffers, latency",
  ],
  "Apple's 3.0 halves a chord of four wave tables, by a rule that one observation does not show": [
    "ii 3.0 table-chord: 4 voices, swing",
  ],
  "The Simple Beep here is the book's, of 240 ms. System 7.5's lasts longer": [
    "ii 3.0 beep: SysBeep(1), length",
    "ii 3.0 beep: SysBeep(30), length",
  ],
  "The Sound Driver is mixed a tick ahead of the sound buffer here, in whole ticks": [
    "plus 2.0 driver-free-form: Write returns before the end",
    "plus 2.0 driver-four-tone: 4 voices, length",
    "7.1 plus 2.0 driver-free-form: Write returns before the end",
    "7.1 plus 2.0 driver-four-tone: 4 voices, length",
  ],
  "The MACE encoders here do not give these bytes": [
    "plus 2.0 mace-options: Comp6to1 going on from a state, crc32",
    "ii 2.0 mace-options: Comp6to1 going on from a state, crc32",
  ],
};
