// The Sound Manager (Reekes, 1988): what each synthesizer has.

import { peek, ptr } from "../rig/bytes.ts";
import { control, halved, ids, open, play, put, wait, waveChannel } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { hear, length, midi, next, silent, tone } from "../rig/listening.ts";
import { eq, err, II6, mac, near, ok, PLUS6 } from "../rig/machine.ts";
import { AVAILABLE, CALLBACK, CONTINUE, cycle, FREQ, NOTE, sine, stdHeader, VERSION } from "../rig/sounds.ts";

const claim = claimsOf("6.0.2");

for (const [id, name] of [
  [1, "note"],
  [3, "wave-table"],
  [5, "sampled"],
  [7, "MIDI-in"],
  [9, "MIDI-out"],
])
  claim(
    "Synthesizer Details",
    `versionCmd gives $00010002 for the ${name} synthesizer, with no channel open`,
    II6,
    () => eq(control(id, VERSION).param2, 0x10002),
  );

claim("availableCmd", "The answer is 1 for a mono sampled channel and 0 for a stereo one", II6, () =>
  eq([control(5, AVAILABLE, 0x80).param1, control(5, AVAILABLE, 0xc0).param1], [1, 0]),
);

claim("availableCmd", "The answer is 0 for 44 kHz, which the hardware lacks", II6, () =>
  eq(control(5, AVAILABLE, 0x30).param1, 0),
);

claim("Bugs: availableCmd", "The answer stays 1 while another channel holds the hardware", II6, () => {
  open(1);
  eq([control(1, AVAILABLE).param1, control(5, AVAILABLE).param1], [1, 1]);
});

claim("Synthesizer Details", "There is one note channel only", II6, () => {
  open(1);
  eq(
    err(() => open(1)),
    -201,
  );
});

claim("Synthesizer Details", "There is one sampled channel only", II6, () => {
  open(5);
  eq(
    err(() => open(5)),
    -201,
  );
});

claim("Synthesizer Details", "Four wave-table channels sound together, and a fifth is refused", II6, () => {
  const notes = [60, 64, 67, 72];
  notes.forEach((n, i) => void put(waveChannel(4 + i), FREQ, 0, n));
  eq(
    err(() => open(3)),
    -201,
  );
  const x = next(0.3).left;
  for (const n of notes) ok(tone(x, midi(n)) > 1000, tone(x, midi(n)));
});

claim("Synthesizer Details", "The wave-table synthesizer does not work on a Plus", PLUS6, () => {
  if (err(() => put(waveChannel(), FREQ, 0, 60)) === 0) ok(silent(next().left));
});

claim("ampCmd", "On a II it changes the note in progress", II6, () => near(halved(1), 0.5, 0.08));
claim("Synthesizer Details", "A Plus ignores a note's amplitude", PLUS6, () => near(halved(1), 1, 0.08));
claim("Synthesizer Details", "Wave tables ignore amplitude", II6, () => near(halved(3), 1, 0.08));
claim("Synthesizer Details", "Sampled sounds ignore amplitude", II6, () => near(halved(5), 1, 0.08));

claim("Synthesizer Details", "continueCmd does not work", II6, () => {
  const c = open();
  play(c, sine(0.1));
  put(c, CONTINUE, 0, ptr(stdHeader(sine(0.5))));
  ok(length(hear().left) < 0.2);
});

claim("The MIDI Synthesizer", "The MIDI-out synthesizer takes notes, to send to a keyboard", II6, () => {
  const c = open(9);
  eq(put(c, NOTE, 100, 60), 0);
  put(c, CALLBACK, 1);
  wait(0.3);
  eq(ids(), [1]);
});

claim("The MIDI Synthesizer", "It no longer works after SndDisposeChannel", II6, () => {
  mac.sound.SndDisposeChannel(open(9), true);
  ok(err(() => open(9)) < 0);
});

claim("SndNewChannel", "initChan2 opens the chip's third wave table", II6, () => {
  const table = cycle(512);
  put(waveChannel(6), FREQ, 0, 60);
  wait(0.05);
  eq(peek(0x50f14400 + 100, 8), [...table.subarray(100, 108)]);
});

claim("Synthesizer Details", "initChanLeft does not pan, since there is one mono channel", II6, () => {
  if (err(() => play(open(5, 2), sine(0.4))) === 0) ok(!silent(next().right));
});
