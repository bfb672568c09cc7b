// Inside Macintosh: Sound, chapter 2: channels and their records.
import * as macsnd from "macsnd";
import { locked, peek, ptr, u32 } from "../rig/bytes.ts";
import { ids, now, open, own, play, put, status, wait, waveChannel } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { hear, length, middle, next, pitch, tone } from "../rig/listening.ts";
import { about, calls, eq, err, II2, II3, mac, ok, PLUS2 } from "../rig/machine.ts";
import { CALLBACK, FREQ, HZ, NULL, PAUSE, REST, SYNC, sampled, sine, stdHeader, WAIT } from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
  claim("Listing 2-1", "A record from NewPtr, with only qLength set, makes a working channel", m, () => {
    const { at, error } = own(128, 5, 1060, 0xa5);
    eq(error, 0);
    play(at, sine(0.2));
    put(at, CALLBACK, 1);
    about(pitch(middle(hear().left)), 440);
    eq(ids(), [1]);
  });

  claim(
    "Allocating Sound Channels",
    "A queue of two takes a sampled resource and a callBackCmd without waiting",
    m,
    () => {
      const { at } = own(2, 0);
      eq(mac.sound.SndPlay(at, locked(sampled(stdHeader(sine(0.3)))), true), 0);
      eq(put(at, CALLBACK, 1, 0, true), 0);
      wait(0.5);
      eq(ids(), [1]);
    },
  );

  claim("Allocating Sound Channels", "A queue of length 0 gives badChannel", m, () => {
    const { at, error } = own(0);
    eq(error || put(at, REST, 1, 0, true), -205);
  });

  claim(
    "Sound Channel Records",
    "Changing the callBack field changes the procedure, and userInfo is left alone",
    m,
    () => {
      const c = open();
      let hit = 0;
      mac.memory.write32(
        c + 8,
        mac.procPtr(macsnd.SndCallBack, () => void hit++),
      );
      mac.memory.write32(c + 12, 4242);
      play(c, sine(0.05));
      put(c, CALLBACK);
      wait(0.2);
      eq([hit, calls.length, u32(c + 12)], [1, 0, 4242]);
    },
  );

  claim("Sound Channel Records", "nextChan links the open channels", m, () => {
    const a = open(),
      b = open();
    ok(u32(a) === b || u32(b) === a);
  });

  claim("SndDisposeChannel", "An application's own record is not freed", m, () => {
    const { at } = own(128);
    mac.sound.SndDisposeChannel(at, true);
    eq(mac.toolbox.GetPtrSize(at), 1060);
  });

  claim("SCStatus", "A channel is busy during a sound and not after, and its disk times are 0", m, () => {
    const c = open();
    play(c, sine(0.3));
    wait(0.1);
    const s = status(c);
    wait(0.4);
    eq([s.scChannelBusy, s.scStartTime, s.scEndTime, s.scCurrentTime, status(c).scChannelBusy], [true, 0, 0, 0, false]);
  });

  claim("SCStatus", "scChannelAttributes is the init given to SndNewChannel", m, () =>
    eq(status(open(5, 0x3c4)).scChannelAttributes, 0x3c4),
  );

  claim("SCStatus", "scChannelAttributes keeps that init after SndPlay of a resource with another", m, () => {
    const c = open(5, 0xc4);
    mac.sound.SndPlay(c, locked(sampled(stdHeader(sine(0.02)), 0x80)));
    eq(status(c).scChannelAttributes, 0xc4);
  });

  claim(
    "Listing 2-13",
    m === II3 ? "pauseCmd sets scChannelPaused from 3.0 on" : "pauseCmd leaves scChannelPaused alone before 3.0",
    m,
    () => {
      const c = open();
      now(c, PAUSE);
      eq(status(c).scChannelPaused, m === II3);
    },
  );

  claim("SndChannelStatus", "It gives badChannel for no channel and paramErr for no record", m, () =>
    eq([err(() => status(ptr(1060))), mac.sound.SndChannelStatus.exact(open(), 24, 0)], [-205, -50]),
  );

  claim("SndAddModifier", "With the ID 5 it sets a channel up for sampled sound", m, () => {
    const c = open(0);
    eq(mac.sound.SndAddModifier(c, 0, 5), 0);
    play(c, sine(0.3));
    about(pitch(next().left), 440);
  });

  claim("SndAddModifier", "It changes the data type of a channel that had another", m, () => {
    const c = open(1);
    eq(mac.sound.SndAddModifier(c, 0, 5), 0);
    eq(play(c, sine(0.3)), 0);
    about(pitch(next().left), 440);
  });

  claim(
    "Allocating Sound Channels",
    "From System 7, one channel plays several resources that each name their data type",
    m,
    () => {
      const c = open(5),
        h = locked(sampled(stdHeader(sine(0.1))));
      eq([mac.sound.SndPlay(c, h), mac.sound.SndPlay(c, h)], [0, 0]);
      ok(length(hear().left) > 0.19);
    },
  );

  claim("SndNewChannel", "The record is in the application's heap", m, () =>
    eq(mac.toolbox.PtrZone(open()), mac.toolbox.ApplicationZone()),
  );

  claim(
    "SCStatus",
    "A channel is busy during a waitCmd, and while it awaits a syncCmd with commands behind it",
    m,
    () => {
      const a = open(),
        b = open();
      put(a, WAIT, 2000);
      put(b, SYNC, 2, 1);
      put(b, NULL);
      eq([status(a).scChannelBusy, status(b).scChannelBusy], [true, true]);
    },
  );
}

claim(
  "SndNewChannel",
  "The queue is allocated internally, so Listing 2-1 with a qLength of 200 writes nothing past its record",
  II3,
  () => {
    const { at } = own(200, 1, 1060 + 600);
    now(at, PAUSE);
    for (let i = 0; i < 190; i++) put(at, REST, 1, 0, true);
    ok(
      peek(at + 1060, 600).every((b) => b === 0),
      "commands past the record's end",
    );
  },
);

claim("Releasing Sound Channels", "Before 3.0, a second kind of data is refused", II2, () => {
  open(5);
  ok(err(() => open(1)) < 0);
});

claim("Sound Channels", "From 3.0, all three kinds of data play at once", II3, () => {
  put(open(1), FREQ, 0, 60);
  put(waveChannel(), FREQ, 0, 69);
  play(open(), sine(0.6, 1000, HZ, 30));
  const x = next(0.3).left;
  for (const f of [261.6, 440, 1000]) ok(tone(x, f) > 1000, f);
});

claim("Sound Channels", "Without the sound chip there is one sampled channel", PLUS2, () => {
  open();
  ok(err(() => open()) < 0);
});

claim("Releasing Sound Channels", "From 3.0, any number of channels can play: here, eight", II3, () => {
  for (let i = 0; i < 8; i++) play(open(), sine(0.8, 300 + 100 * i, HZ, 12));
  hear(0.1);
  const h = next(0.3);
  for (let i = 0; i < 8; i++) ok(tone(h.left, 300 + 100 * i) > 500, i);
});

claim("Sound Channels", "From 3.0, two square-wave channels can play", II3, () => {
  put(open(1), FREQ, 0, 60);
  put(open(1), FREQ, 0, 69);
  const x = next(0.3).left;
  ok(tone(x, 261.6) > 1000 && tone(x, 440) > 1000);
});
