// The Asynchronous Sound Helper, after Bryan K. Ressler's article in develop: an application's way to play and record
// in the background by watching one flag. It uses only the public routines of the two managers.

import { bool } from "../../emulator/media/fields.ts";
import { lazy } from "../../rom-shims/kernel/lazy.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import type { Body } from "../../rom-shims/kernel/signature.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { succeeding } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { InputRoutines } from "../input/library.ts";
import type { HelperCalls } from "./api.ts";
import { kSHDefChannels } from "./constants.ts";
import { PlaybackHalf } from "./playback-half.ts";
import { RecordingHalf } from "./recording-half.ts";
import { SHInputVars, SHOutRec } from "./records.ts";
import { helperRoutines } from "./routines.ts";

type Signatures = typeof helperRoutines;
type Name = keyof Signatures;

/** The Asynchronous Sound Helper, as `mac.helper` has it. */
export interface HelperRoutines extends HelperCalls {
  /** Where 68k code can call each routine, with the Pascal convention. */
  readonly addresses: Readonly<Record<Name, number>>;
}

class Helper {
  private readonly halves: { readonly player: PlaybackHalf; readonly recorder: RecordingHalf };
  private attnFlag = 0;
  /** An `SHInputVars`, then the `SHOutRec`s. 0 until SHInitSoundHelper. */
  private storage = 0;

  constructor(
    private readonly toolbox: Toolbox,
    input: InputRoutines,
  ) {
    const askForTime = (): void => this.setAttention(true);
    this.halves = {
      player: new PlaybackHalf(toolbox, askForTime),
      recorder: new RecordingHalf(toolbox, input, askForTime),
    };
  }

  get player(): PlaybackHalf {
    return this.ready().player;
  }

  get recorder(): RecordingHalf {
    return this.ready().recorder;
  }

  *init(attnFlag: number, numChannels: number): Waiting {
    if (attnFlag === 0 || numChannels < 0) throw new ToolboxError(OSErr.paramErr);
    yield* this.kill();
    const count = numChannels || kSHDefChannels;
    this.storage = this.toolbox.heap.newPtr(SHInputVars.size + count * SHOutRec.size, { clear: true });
    this.attnFlag = attnFlag;
    this.recorder.useRecord(this.storage);
    this.player.useRecords(this.storage + SHInputVars.size, count);
  }

  *idle(): Waiting {
    const { player, recorder } = this.ready();
    this.setAttention(false);
    yield* player.idle();
    yield* recorder.idle();
  }

  /** Both stops take effect at once, so one idle call tidies up. */
  *kill(): Waiting {
    if (this.storage === 0) return;
    yield* this.player.stopAll();
    yield* this.recorder.stop();
    yield* this.idle();
    this.toolbox.heap.disposePtr(this.storage);
    this.storage = 0;
  }

  private setAttention(needed: boolean): void {
    bool.write(this.toolbox.guest.bus, this.attnFlag, needed);
  }

  private ready(): Helper["halves"] {
    if (this.storage === 0)
      throw this.toolbox.guest.crash("a Sound Helper routine was called before SHInitSoundHelper");
    return this.halves;
  }
}

function implementations(toolbox: Toolbox, helper: Helper): { [N in Name]: Body<Signatures[N]> } {
  function* play(sound: number, refNum: Variable<number>): Waiting {
    const reference = yield* helper.player.play(sound);
    if (refNum.address !== 0) refNum.value = reference;
  }
  return {
    SHInitSoundHelper: succeeding((attnFlag, numChannels) => helper.init(attnFlag, numChannels)),
    SHIdle: () => helper.idle(),
    SHKillSoundHelper: () => helper.kill(),

    SHPlayByID: succeeding((resID, refNum) => {
      const sound = toolbox.getResource("snd ", resID);
      if (sound === 0) throw new ToolboxError(OSErr.resNotFound);
      return play(sound, refNum);
    }),
    SHPlayByHandle: succeeding(play),
    SHPlayStop: succeeding((refNum) => helper.player.stop(refNum)),
    SHPlayStopAll: succeeding(() => helper.player.stopAll()),
    SHPlayPause: succeeding((refNum) => helper.player.pause(refNum)),
    SHPlayContinue: succeeding((refNum) => helper.player.resume(refNum)),
    SHPlayStatus: (refNum) => helper.player.status(refNum),
    SHGetChannel: succeeding((refNum, channel) => {
      channel.value = helper.player.channel(refNum);
    }),

    SHRecordStart: succeeding((maxK, quality, doneFlag) => helper.recorder.start(maxK, quality, doneFlag)),
    SHGetRecordedSound: succeeding((theSound) => {
      theSound.value = 0;
      theSound.value = helper.recorder.recordedSound();
    }),
    SHRecordStop: () => helper.recorder.stop(),
    SHRecordPause: succeeding(() => helper.recorder.pause(true)),
    SHRecordContinue: succeeding(() => helper.recorder.pause(false)),
    SHRecordStatus: succeeding((status) => helper.recorder.status(status.value)),
  };
}

/** Links one copy of the helper into the machine. Returns what gives its routines. */
export function linkHelper(toolbox: Toolbox, input: () => InputRoutines): () => HelperRoutines {
  const { guest } = toolbox;
  const addresses = guest.link(helperRoutines, () => implementations(toolbox, new Helper(toolbox, input())));
  return lazy(() => ({ ...guest.bindAll(helperRoutines, addresses), addresses }));
}
