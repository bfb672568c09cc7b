// Inside Macintosh: Sound, chapter 2: compression.

import { handle, peek, ptr, zeros } from "../rig/bytes.ts";
import { open, put, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, hear, length, middle, next, pitch, tone } from "../rig/listening.ts";
import { about, eq, II2, II3, LC, mac, near, ok, PLUS2 } from "../rig/machine.ts";
import {
  BUFFER,
  CALLBACK,
  cmpHeader,
  extHeader,
  HZ,
  interleave,
  mace,
  R11,
  SOUND,
  sampled,
  sine,
  WAIT,
} from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
  for (const [ratio, id, packet] of [
    [3, 3, 16],
    [6, 4, 8],
  ])
    claim("Compressing and Expanding", `SndPlay expands MACE ${ratio}:1 as it plays`, m, () => {
      const d = mace(sine(0.3, 300), ratio);
      eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / (packet / 8), { id, packet })))), 0);
      const x = hear().left;
      about(pitch(middle(x)), 300);
      near(length(x), 0.3, 0.02);
    });

  claim("Compressed Sound Header", "With the ID notCompressed it describes plain samples", m, () => {
    const d = sine(0.2);
    eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length, { id: 0, packet: 0 })))), 0);
    ok(contains(hear().dac, d));
  });

  claim("Compressed Sound Header", "Stereo MACE is interleaved by packets", m, () => {
    const a = mace(sine(0.4, 300), 6),
      b = mace(sine(0.4, 500), 6);
    put(open(5, 0xc0), BUFFER, 0, ptr(cmpHeader(interleave(a, b), a.length, { id: 4, packet: 8, channels: 2 })));
    const h = next();
    about(pitch(h.left), 300);
    about(pitch(h.right), 500);
  });
}

claim("Listing 2-38", "With fixedCompression the format field names the codec, and packetSize may be 0", II3, () => {
  const d = mace(sine(0.3, 300));
  eq(
    mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { id: -1, packet: 0, format: "MAC3" }), 0x380))),
    0,
  );
  about(pitch(middle(hear().left)), 300);
});

claim("Compressed Sound Header", "Otherwise the format field is not read", II3, () => {
  const d = mace(sine(0.3, 300));
  eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { format: "junk" })))), 0);
  about(pitch(middle(hear().left)), 300);
});

claim("Compressed Sound Header", "stateVars carries the expander's state from one bufferCmd to the next", II2, () => {
  const d = mace(sine(0.2, 300)),
    state = ptr(128),
    c = open(),
    out = ptr(d.length * 3);
  mac.sound.Exp1to3(ptr(d), out, d.length / 2, 0, 0, 1, 1);
  for (const part of [d.subarray(0, 700), d.subarray(700)]) {
    const h = ptr(cmpHeader(part, part.length / 2));
    mac.memory.write32(h + 48, state);
    put(c, BUFFER, 0, h);
  }
  ok(contains(hear().dac, peek(out, d.length * 3)), "a discontinuity where the buffers meet");
});

claim("Sound Compression", "A Plus plays MACE", PLUS2, () => {
  const d = mace(sine(0.3, 300));
  eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2)))), 0);
  const h = hear();
  about(pitch(middle(h.left)), 300);
  eq(h.underruns, 0);
});

claim("Sound Compression", "A Plus plays all MACE at 22 kHz, whatever its rate", PLUS2, () => {
  const d = mace(sine(0.3, 300));
  mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { rate: R11 }))));
  about(pitch(middle(hear().left)), 300);
});

claim("Sound Compression", "A Plus cannot expand stereo", PLUS2, () => {
  const d = mace(sine(0.1, 300), 6);
  ok(
    mac.sound.SndPlay(0, handle(sampled(cmpHeader(interleave(d, d), d.length, { id: 4, packet: 8, channels: 2 })))) < 0,
  );
});

for (const ratio of [3, 6]) {
  const comp = (...a) => mac.sound[`Comp${ratio}to1`](...a),
    exp = (...a) => mac.sound[`Exp1to${ratio}`](...a),
    packet = 6 / ratio;
  claim(
    `Comp${ratio}to1`,
    `48 samples become exactly ${48 / ratio} bytes, and a remainder no more than its share`,
    II2,
    () => {
      for (const n of [48, 53]) {
        const out = ptr(zeros(32).fill(0xee));
        comp(ptr(sine(0.01)), out, n, 0, 0, 1, 1);
        const used = peek(out, 32).findLastIndex((b) => b !== 0xee) + 1;
        ok(used >= 48 / ratio && used <= n / ratio, used);
      }
    },
  );
  claim(`Exp1to${ratio}`, "Each packet becomes six samples, like the original", II2, () => {
    const d = mace(sine(0.1, 300), ratio),
      out = ptr(zeros(1300).fill(1));
    exp(ptr(d), out, 200, 0, 0, 1, 1);
    eq(peek(out + 1200, 2), [1, 1]);
    about(pitch(peek(out + 100, 1100), HZ), 300);
  });
  claim(`Comp${ratio}to1`, "whichChannel takes one channel of interleaved samples", II2, () => {
    const b = sine(0.1, 700).subarray(0, 960),
      out = ptr(960);
    comp(ptr(interleave(sine(0.1).subarray(0, 960), b)), out, 960, 0, 0, 2, 2);
    eq(peek(out, 960 / ratio), [...mace(b, ratio)]);
  });
  claim(`Exp1to${ratio}`, "whichChannel takes one channel of interleaved packets", II2, () => {
    const d = mace(sine(0.05, 700), ratio),
      two = [];
    for (let i = 0; i < 100; i++) two.push(...zeros(packet), ...d.subarray(i * packet, (i + 1) * packet));
    const a = ptr(600),
      b = ptr(600);
    exp(ptr(two), a, 100, 0, 0, 2, 2);
    exp(ptr(d), b, 100, 0, 0, 1, 1);
    eq(peek(a, 600), peek(b, 600));
  });
  claim(`Exp1to${ratio}`, "With a state buffer of 128 bytes, two calls give what one would", II2, () => {
    const d = ptr(mace(sine(0.1), ratio)),
      a = ptr(1200),
      b = ptr(1200),
      state = ptr(140);
    exp(d, a, 200, 0, 0, 1, 1);
    exp(d, b, 77, state, state, 1, 1);
    exp(d + 77 * packet, b + 462, 123, state, state, 1, 1);
    eq(peek(b, 1200), peek(a, 1200));
    eq(peek(state + 128, 12), [...zeros(12)]);
  });
  claim(`Comp${ratio}to1`, "With a state buffer, two calls expand without a break", II2, () => {
    const d = sine(0.1, 300),
      src = ptr(d),
      out = ptr(700),
      back = ptr(1920),
      state = ptr(128);
    comp(src, out, 960, state, state, 1, 1);
    comp(src + 960, out + 960 / ratio, 960, state, state, 1, 1);
    exp(out, back, 320, 0, 0, 1, 1);
    const worst = (a, b) => Math.max(...peek(back + a, b - a).map((v, i) => Math.abs(v - d[a + i])));
    ok(worst(940, 1100) <= worst(300, 900) + 6, [worst(940, 1100), worst(300, 900)]);
  });
  claim("Sound Compression", `${ratio}:1 compression may be done in the original buffer`, II2, () => {
    const d = sine(0.1).subarray(0, 960),
      at = ptr(d);
    comp(at, at, 960, 0, 0, 1, 1);
    eq(peek(at, 960 / ratio), [...mace(d, ratio)]);
  });
}

claim("Sound Compression", "From 3.0, a machine with one output plays both sides of a stereo sound", LC, () => {
  put(open(5, 0xc0), BUFFER, 0, ptr(extHeader(interleave(sine(0.5, 300), sine(0.5, 700)), { channels: 2 })));
  const x = next(0.2).left;
  ok(tone(x, 300) > 1000 && tone(x, 700) > 1000);
});

claim("soundCmd", "After it, a bufferCmd at interrupt time allocates nothing, even for MACE", II3, () => {
  const d = mace(sine(0.1)),
    h = ptr(cmpHeader(d, d.length / 2)),
    free = () => mac.toolbox.FreeMem() + mac.toolbox.FreeMemSys(),
    c = mac.sound.SndNewChannel(5, 0x380, (k) => void put(k, BUFFER, 0, h, true));
  put(c, SOUND, 0, h);
  const before = free();
  put(c, WAIT, 20);
  put(c, CALLBACK);
  wait(0.05);
  eq(free(), before);
  ok(length(hear().left) > 0.08);
});
