import { driverImage } from "../../rom-shims/devices/driver.ts";
import { CntrlParam, IOCompletion, IOParam } from "../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import type { ViewOf } from "../../rom-shims/kernel/api-types.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { until, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { OutputStream } from "../output/output-stream.ts";
import { SOUND_UNIT, SoundGlobals, setVolumeCode, soundRefNum } from "./records.ts";
import { SoundBaseBuffer, type WriteWatch } from "./sound-buffer.ts";
import { SoundDriver } from "./sound-driver.ts";
import type { SquareWaveCount } from "./tone-list.ts";

/** As StartSound's completion routine: return when the sound is over. */
export const SYNCHRONOUS = -1;

/** How many writes StartSound can have queued. It may be called at interrupt time, and so cannot allocate more. */
const BLOCKS = 16;

type IOParamView = ViewOf<typeof IOParam>;

/** The Sound Driver's routines are no traps, but library code that calls the Device Manager. */
export interface SoundDriverRoutines {
  /**
   * Plays a synthesizer record, after those that are queued. `completionRtn` is `SYNCHRONOUS`, NIL, or a routine that
   * is called at interrupt time. Unlike Apple's, it returns the result of the write.
   */
  StartSound(
    synthRec: number,
    numBytes: number,
    completionRtn?: ((pb: IOParamView, ioResult: number) => void) | number,
  ): number;
  /** Ends the sound being played and those that are queued, with abortErr. */
  StopSound(): void;
  /** Whether the latest StartSound is over. */
  SoundDone(): boolean;
  /** The speaker volume, from 0 to 7. */
  GetSoundVol(): number;
  /** Sets the speaker volume. Returns paramErr unless the level is from 0 to 7. */
  SetSoundVol(level: number): number;
}

/** Installs and opens `.Sound`. Unlike SoundDone, `busy` is a question for the host, and takes no emulated time. */
export function installSoundDriver(
  toolbox: Toolbox,
  stream: OutputStream,
  watch: WriteWatch,
  squareWaveCount: SquareWaveCount = "halfPeriod",
): { readonly routines: SoundDriverRoutines; busy(): boolean } {
  const { guest, devices, memory } = toolbox;
  const driver = new SoundDriver(toolbox, stream, squareWaveCount);
  devices.install(driverImage(guest, driver), SOUND_UNIT);
  devices.open(driver.name);

  const globals = SoundGlobals.in(guest.bus);
  const forgetGlue = (): void =>
    guest.unnoticed(() => {
      globals.SoundGlue = -1;
      globals.IAZNotify = 0;
    });
  forgetGlue();
  let latest = 0;
  const pool = memory.newPtr(BLOCKS * IOParam.size, { system: true, clear: true });
  const isOver = (pb: number): boolean => IOParam.at(guest.bus, pb).ioResult <= 0;
  const blocks = Array.from({ length: BLOCKS }, (_, index) => pool + index * IOParam.size);
  const StopSound = (): void => void guest.bind(deviceRoutines.PBKillIO)({ ioRefNum: soundRefNum });

  function* room(): Waiting {
    const waiting = "StartSound was waiting for room in the Sound Driver's queue";
    yield until(
      waiting,
      () => blocks.some(isOver),
      () => driver.ticksPlayed,
    );
  }

  if (!guest.model.has.soundBuffer) {
    const buffer = new SoundBaseBuffer(toolbox, stream, watch);
    toolbox.processes.onLaunch.push(() => buffer.start());
    toolbox.processes.onExit.push(() => buffer.stop());
  }

  // The record that is being played goes with the application's heap.
  toolbox.processes.onExit.push(() => {
    if (driver.busy) StopSound();
    forgetGlue();
  });

  const routines: SoundDriverRoutines = {
    StartSound(ioBuffer, ioReqCount, completionRtn = 0): number {
      guest.finish(room());
      const pb = blocks.find(isOver) ?? pool;
      const address = typeof completionRtn === "number" ? completionRtn : guest.addressOf(IOCompletion, completionRtn);
      const synchronous = (address | 0) === SYNCHRONOUS;
      const ioCompletion = synchronous ? 0 : address;
      IOParam.write(guest.bus, pb, { ioRefNum: soundRefNum, ioBuffer, ioReqCount, ioCompletion, ioActCount: 0 });
      latest = pb;
      return guest.bind(synchronous ? deviceRoutines.PBWrite : deviceRoutines.PBWriteAsync)(pb);
    },
    StopSound,
    SoundDone(): boolean {
      // Paying takes interrupts, so a script can wait in a bare loop as programs did.
      guest.pay(costs.routine);
      return latest === 0 || isOver(latest);
    },
    GetSoundVol: () => guest.lowMemory.SdVolume,
    SetSoundVol: (level) =>
      guest.withLocal(CntrlParam.size, (pb) => {
        CntrlParam.write(guest.bus, pb, { ioCRefNum: soundRefNum, csCode: setVolumeCode });
        guest.bus.write16(pb + CntrlParam.offsets.csParam, level);
        // A queued call would wait for the sound to end.
        return guest.bind(deviceRoutines.PBControlImmed)(pb);
      }),
  };
  return { routines, busy: () => driver.busy };
}
