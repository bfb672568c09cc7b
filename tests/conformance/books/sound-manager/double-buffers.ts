// Inside Macintosh: Sound, chapter 2: double buffers.
import * as macsnd from "macsnd";
import { bytes, l, poke, ptr, u32, zeros } from "../rig/bytes.ts";
import { ids, now, open, status, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, hear, length, middle, next, pitch } from "../rig/listening.ts";
import { about, calls, eq, II2, II3, mac, near, ok, PLUS2 } from "../rig/machine.ts";
import { mace, R22, RATECMD, sine } from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

/** Listings 2-34 and 2-35. */
function doubleBuffer(c, data, format = {}, bytesPerFrame = 1) {
  let at = 0;
  const fill = (b) => {
    const part = data.subarray(at, at + 1024);
    at += part.length;
    poke(b + 16, part);
    mac.memory.write32(b, part.length / bytesPerFrame);
    mac.memory.write32(b + 4, mac.memory.read32(b + 4) | (at === data.length ? 5 : 1));
  };
  const buffers = [0, 1].map((i) => ptr(bytes(zeros(8), l(100 + i), zeros(1028))));
  buffers.forEach(fill);
  const back = mac.procPtr(macsnd.SndDoubleBack, (_, b) => {
    calls.push({ id: u32(b.address + 8), flags: u32(b.address + 4) });
    fill(b.address);
  });
  return mac.sound.SndPlayDoubleBuffer(c, {
    dbhNumChannels: 1,
    dbhSampleSize: 8,
    dbhSampleRate: R22,
    dbhBufferPtr: buffers,
    dbhDoubleBack: back,
    ...format,
  });
}

for (const m of [II2, II3]) {
  claim("Listing 2-34", "Double buffers play every sample, in turn, and the channel is busy until the last", m, () => {
    const c = open(),
      d = sine(0.3);
    eq(doubleBuffer(c, d), 0);
    eq(status(c).scChannelBusy, true);
    while (status(c).scChannelBusy && mac.seconds < 2) wait(0.01);
    ok(contains(hear().dac, d));
    eq(ids().slice(0, 4), [100, 101, 100, 101]);
    eq(calls[0].flags & 1, 0);
  });

  claim("Double Buffer Header", "MACE plays through double buffers, with a sample size of 0", m, () => {
    eq(doubleBuffer(open(), mace(sine(0.5, 300)), { dbhSampleSize: 0, dbhCompressionID: 3, dbhPacketSize: 16 }, 2), 0);
    const x = hear().left;
    about(pitch(middle(x)), 300);
    near(length(x), 0.5, 0.02);
  });

  if (m === II3)
    claim("Double Buffer Header", "With fixedCompression, dbhFormat names the codec", m, () => {
      eq(
        doubleBuffer(open(), mace(sine(0.5, 300), 6), { dbhSampleSize: 0, dbhCompressionID: -1, dbhFormat: "MAC6" }),
        0,
      );
      about(pitch(middle(hear().left)), 300);
    });

  claim("rateCmd", "It changes a sound that plays from double buffers", m, () => {
    const c = open();
    doubleBuffer(c, sine(1));
    now(c, RATECMD, 0, 0x8000);
    about(pitch(next().left), 220);
  });
}

claim("SndPlayDoubleBuffer", "It cannot be used where there is no play from disk", PLUS2, () => {
  const b = () => ptr(bytes(l(100), l(5), zeros(108)));
  const e = mac.sound.SndPlayDoubleBuffer(open(), {
    dbhNumChannels: 1,
    dbhSampleSize: 8,
    dbhSampleRate: R22,
    dbhBufferPtr: [b(), b()],
    dbhDoubleBack: mac.procPtr(macsnd.SndDoubleBack, () => {}),
  });
  ok(e < 0, e);
});
