// The Asynchronous Sound Helper article.
import * as macsnd from "macsnd";
import { handle, locked, ptr, u32 } from "./rig/bytes.ts";
import { put, wait } from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { feed, wave } from "./rig/input.ts";
import { contains, hear, length, middle, next, pitch, silent } from "./rig/listening.ts";
import { about, CARD, eq, err, II2, II3, LC, mac, near, ok } from "./rig/machine.ts";
import { mockDriver } from "./rig/mock-driver.ts";
import { FREQ, format1, HZ, OFFSET, R11, SOUND, sampled, sine, stdHeader } from "./rig/sounds.ts";

const claim = claimsOf("Helper");

let attention = 0;
const helper = (channels = 0) => {
  attention = ptr(2);
  eq(mac.helper.SHInitSoundHelper(attention, channels), 0);
};

const eventLoop = (seconds) => {
  for (let t = 0; t < seconds; t += 0.02) {
    wait(0.02);
    if (mac.memory.read8(attention)) mac.helper.SHIdle();
  }
};

const effect = (seconds, hz) => handle(sampled(stdHeader(sine(seconds, hz, HZ, 30))));
for (const m of [II2, II3]) {
  claim(
    "SHIdle",
    "A sound's end raises the flag; the status stays playing until SHIdle lowers it and frees the channel",
    m,
    () => {
      helper();
      const r = mac.helper.SHPlayByHandle(effect(0.2));
      eq([mac.memory.read8(attention), mac.helper.SHPlayStatus(r)], [0, 2]);
      wait(0.4);
      ok(mac.memory.read8(attention));
      eq(mac.helper.SHPlayStatus(r), 2);
      mac.helper.SHIdle();
      eq(
        [mac.memory.read8(attention), mac.helper.SHPlayStatus(r), mac.sound.SndManagerStatus(6).smNumChannels],
        [0, 0, 0],
      );
    },
  );
  claim("SHPlayPause", "A sampled sound stops in its tracks, and goes on at its own pitch", m, () => {
    helper();
    const r = mac.helper.SHPlayByHandle(handle(sampled(stdHeader(sine(0.6, 400, HZ / 2), { rate: R11 }))));
    wait(0.1);
    eq([mac.helper.SHPlayPause(r), mac.helper.SHPlayStatus(r)], [0, 1]);
    wait(0.1);
    eq(length(next(0.8).left), 0);
    eq([mac.helper.SHPlayContinue(r), mac.helper.SHPlayStatus(r)], [0, 2]);
    about(pitch(next().left), 400);
  });
  claim("SHPlayPause", "A sound of commands is held by pauseCmd", m, () => {
    helper();
    const r = mac.helper.SHPlayByID(1);
    wait(0.03);
    eq(mac.helper.SHPlayPause(r), 0);
    wait(1);
    eq(mac.memory.read8(attention), 0);
    mac.helper.SHPlayContinue(r);
    eventLoop(0.6);
    eq(mac.helper.SHPlayStatus(r), 0);
  });
  claim(
    "SHGetChannel",
    "A NIL handle, a resource with a soundCmd and a freqCmd make endless background music",
    m,
    () => {
      helper();
      const r = mac.helper.SHPlayByHandle(0),
        c = mac.helper.SHGetChannel(r);
      eq(
        mac.sound.SndPlay(
          c,
          locked(
            format1([[5]], [[OFFSET | SOUND]], stdHeader(sine(0.1, HZ / 50).subarray(0, 2000), { loop: [0, 2000] })),
          ),
          true,
        ),
        0,
      );
      put(c, FREQ, 0, 60);
      eventLoop(1);
      about(pitch(next().left), HZ / 50);
      eq(mac.helper.SHPlayStatus(r), 2);
      mac.helper.SHPlayPause(r);
      wait(0.1);
      ok(silent(next().left));
      mac.helper.SHPlayContinue(r);
      about(pitch(next().left), HZ / 50);
      mac.helper.SHPlayStop(r);
      ok(silent(next().left));
    },
  );
  claim("SHIdle", "Calling it as soon as the flag rises loses none of the sound", m, () => {
    helper();
    const d = sine(0.2);
    mac.helper.SHPlayByHandle(handle(sampled(stdHeader(d))));
    mac.idle({ until: () => mac.memory.read8(attention) });
    mac.helper.SHIdle();
    ok(contains(hear().dac, d));
  });
}

claim("SHInitSoundHelper", "0 means four channels, and a fifth sound is refused", II3, () => {
  helper();
  const h = effect(0.5);
  eq(
    [1, 2, 3, 4, 5].map((_) => err(() => mac.helper.SHPlayByHandle(h)) !== 0),
    [false, false, false, false, true],
  );
});

claim("SHInitSoundHelper", "Records are reused, and reference numbers are consecutive", II3, () => {
  helper(1);
  const h = effect(0.05),
    a = mac.helper.SHPlayByHandle(h);
  eventLoop(0.3);
  eq(mac.helper.SHPlayByHandle(h), a + 1);
});

claim("SHPlayByID", "A missing resource gives resNotFound", II3, () => {
  helper();
  eq(
    err(() => mac.helper.SHPlayByID(9999)),
    -192,
  );
});

claim("SHPlayByID", "refNum may be NIL", II3, () => {
  helper();
  const low = u32(0);
  eq(mac.helper.SHPlayByID.exact(1, 0), 0);
  eq(u32(0), low);
  ok(length(hear().left) > 0.1);
});

claim("SHPlayByID", "A sound that will not play gives its error, and its channel and handle state back", II3, () => {
  helper(1);
  const h = handle([0, 3, 0, 0, 0, 0]);
  mac.toolbox.HPurge(h);
  eq(
    err(() => mac.helper.SHPlayByHandle(h)),
    -206,
  );
  eq(mac.toolbox.HGetState(h) & 0xc0, 0x40);
  mac.helper.SHPlayByID(1);
});

claim(
  "Why SHGetState?",
  "A handle played twice stays locked until the second ends, then has its first state",
  II3,
  () => {
    helper();
    const h = effect(0.3);
    mac.toolbox.HPurge(h);
    mac.helper.SHPlayByHandle(h);
    eventLoop(0.2);
    mac.helper.SHPlayByHandle(h);
    eventLoop(0.2);
    eq(mac.toolbox.HGetState(h) & 0xc0, 0x80);
    eventLoop(0.3);
    eq(mac.toolbox.HGetState(h) & 0xc0, 0x40);
  },
);

claim("SHPlayStop", "It stops one sound and leaves the other, without raising the flag", II3, () => {
  helper();
  const a = mac.helper.SHPlayByHandle(effect(1, 300));
  mac.helper.SHPlayByHandle(effect(1, 700));
  wait(0.1);
  eq([mac.helper.SHPlayStop(a), mac.helper.SHPlayStatus(a)], [0, 0]);
  about(pitch(next().left), 700);
  eq(mac.memory.read8(attention), 0);
});

claim("SHPlayStopAll", "It stops them all, paused ones too", II3, () => {
  helper();
  const rs = [mac.helper.SHPlayByHandle(effect(1)), mac.helper.SHPlayByHandle(effect(1))];
  mac.helper.SHPlayPause(rs[0]);
  eq(mac.helper.SHPlayStopAll(), 0);
  eq(
    rs.map((r) => mac.helper.SHPlayStatus(r)),
    [0, 0],
  );
  ok(silent(next().left));
});

claim("SHPlayStatus", "A number not yet given out is shpError", II3, () => {
  helper();
  eq(mac.helper.SHPlayStatus(mac.helper.SHPlayByID(1) + 1), -1);
});

claim("SHPlayPause", "Pausing twice, continuing twice and a bad number each have their own error", II3, () => {
  helper();
  const r = mac.helper.SHPlayByHandle(effect(1)),
    a = mac.helper.SHPlayContinue(r);
  mac.helper.SHPlayPause(r);
  eq(
    [
      a,
      mac.helper.SHPlayPause(r),
      mac.helper.SHPlayPause(99),
      mac.helper.SHPlayContinue(99),
      err(() => mac.helper.SHGetChannel(99)),
    ],
    [
      macsnd.kSHErrAlreadyContinued,
      macsnd.kSHErrAlreadyPaused,
      macsnd.kSHErrBadRefNum,
      macsnd.kSHErrBadRefNum,
      macsnd.kSHErrBadRefNum,
    ],
  );
});

claim("SHKillSoundHelper", "It stops sound and recording and frees the channels and the device", CARD, () => {
  helper();
  mac.helper.SHPlayByHandle(effect(1));
  mac.helper.SHRecordStart(100, "best");
  wait(0.1);
  mac.helper.SHKillSoundHelper();
  eq(mac.sound.SndManagerStatus(6).smNumChannels, 0);
  ok(silent(next().left));
  mac.input.SPBOpenDevice("", 1);
});

claim("SHKillSoundHelper", "Before initialisation it does nothing", II3, () => mac.helper.SHKillSoundHelper());
for (const [quality, factor] of [
  ["best", 1],
  ["good", 6],
])
  claim("SHRecordStart", `At '${quality}' it fills maxK, sets the done flag at SHIdle, and the sound plays`, LC, () => {
    helper();
    feed(wave(3, 300));
    const flag = ptr([1, 0]);
    eq(mac.helper.SHRecordStart(4, quality, flag), 0);
    eq(mac.memory.read8(flag), 0);
    wait(0.25 * factor);
    ok(mac.memory.read8(attention));
    eq(mac.memory.read8(flag), 0);
    mac.helper.SHIdle();
    ok(mac.memory.read8(flag));
    const h = mac.helper.SHGetRecordedSound();
    near(mac.toolbox.GetHandleSize(h), 4096 + 100, 100);
    eq(mac.toolbox.HGetState(h) & 0x80, 0);
    hear();
    mac.helper.SHPlayByHandle(h);
    about(pitch(middle(hear().left)), 300);
  });
claim("SHRecordStop", "abortErr is no error, and the handle is cut to what was recorded", LC, () => {
  helper();
  mac.helper.SHRecordStart(100, "best");
  wait(0.3);
  eq(mac.helper.SHRecordStop(), 0);
  eventLoop(0.1);
  near(mac.toolbox.GetHandleSize(mac.helper.SHGetRecordedSound()), 6700, 600);
  eq(mac.helper.SHRecordStatus().recordStatus, 0);
});

claim("SHRecordStatus", "It shows recording or paused, the times and the level", LC, () => {
  helper();
  feed(wave(3));
  mac.helper.SHRecordStart(44, "best");
  wait(0.5);
  const s = mac.helper.SHRecordStatus();
  eq(s.recordStatus, 2);
  near(s.totalRecordTime, 2025, 15);
  near(s.currentRecordTime, 500, 30);
  ok(s.meterLevel > 60);
  eq(mac.helper.SHRecordPause(), 0);
  wait(0.3);
  eq(mac.helper.SHRecordStatus().recordStatus, 1);
  near(mac.helper.SHRecordStatus().currentRecordTime, 500, 30);
  eq(
    [mac.helper.SHRecordPause(), mac.helper.SHRecordContinue(), mac.helper.SHRecordContinue()],
    [macsnd.kSHErrAlreadyPaused, 0, macsnd.kSHErrAlreadyContinued],
  );
});

claim("SHRecordPause", "With no recording, the calls give their errors", LC, () => {
  helper();
  eq(
    [
      mac.helper.SHRecordPause(),
      mac.helper.SHRecordContinue(),
      err(() => mac.helper.SHRecordStatus()),
      err(() => mac.helper.SHGetRecordedSound()),
    ],
    [macsnd.kSHErrNotRecording, macsnd.kSHErrNotRecording, macsnd.kSHErrNotRecording, macsnd.kSHErrNoRecording],
  );
});

claim("SHRecordStart", "A synchronous device is refused, and closed again", II3, () => {
  mockDriver();
  helper();
  eq(mac.helper.SHRecordStart(4, "best"), macsnd.kSHErrNonAsyncDevice);
  mac.input.SPBOpenDevice("", 1);
});

claim("SHRecordStart", "Lack of memory or a bad quality is reported, and the device closed again", LC, () => {
  helper();
  eq([mac.helper.SHRecordStart(30000, "best"), mac.helper.SHRecordStart(4, "What")], [-108, -232]);
  mac.input.SPBOpenDevice("", 1);
});
