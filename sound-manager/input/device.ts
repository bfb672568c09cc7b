import { type Field, osType, readBytes, writeBytes } from "../../emulator/media/fields.ts";
import type { Values } from "../../emulator/media/record.ts";
import { CntrlParam, IOParam } from "../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { DataRate, NOT_COMPRESSED, type RecordingFormat } from "./format.ts";
import {
  findSelector,
  type Gettable,
  inputSelectors,
  type Reply,
  SELECTOR_CODE,
  type Settable,
  type Setting,
  SHORT_DATA_SIZE,
  shortData,
} from "./selectors.ts";

/** Anything that answers selectors: a driver, or the manager on a driver's behalf. Both methods return an OSErr. */
export interface InfoSource {
  get(selector: string, infoData: number): number;
  set(selector: string, infoData: number): number;
}

/** Asks for a selector's value, and throws a `ToolboxError` if it is refused. */
export function getInfo<Code extends Gettable>(
  guest: Guest,
  source: InfoSource,
  selector: Code,
  what: string = `getting '${selector}'`,
): Reply<Code> {
  const field: Field<unknown, unknown, unknown> = inputSelectors[selector].get;
  return guest.withLocal(field.size, (infoData) => {
    check(source.get(selector, infoData), what);
    return field.copy(guest.bus, infoData) as Reply<Code>;
  });
}

/** Sets a selector's value, and returns the OSErr. */
export function setInfo<Code extends Settable>(
  guest: Guest,
  source: InfoSource,
  selector: Code,
  value: Setting<Code>,
): number {
  const field: Field<unknown, unknown, unknown> = inputSelectors[selector].set;
  return guest.withLocal(field.size, (infoData) => {
    field.write(guest.bus, infoData, value);
    return source.set(selector, infoData);
  });
}

/** The manager's end of the driver protocol. All that passes between the two is a parameter block in guest RAM. */
export class InputDevice implements InfoSource {
  constructor(
    private readonly guest: Guest,
    readonly refNum: number,
    readonly name: string,
  ) {}

  get(selector: string, infoData: number): number {
    const { guest } = this;
    const { bus } = guest;
    return this.withRequest(selector, (pb, csParam) => {
      bus.write32(shortData(csParam), infoData);
      const result = guest.bind(deviceRoutines.PBStatusImmed)(pb);
      if (result !== OSErr.noErr) return result;
      const length = bus.read32(csParam) >>> 0;
      if (length > SHORT_DATA_SIZE) {
        throw guest.crash(
          `the driver of ${JSON.stringify(this.name)} answered Status ${JSON.stringify(selector)} ` +
            `without a length of 0 to ${SHORT_DATA_SIZE} in csParam`,
        );
      }
      writeBytes(bus, infoData, readBytes(bus, shortData(csParam), length));
      return result;
    });
  }

  set(selector: string, infoData: number): number {
    const { guest } = this;
    // The size of a private selector's data is unknown, so it gets all that fits.
    const length = infoData === 0 ? 0 : (findSelector(selector)?.set?.size ?? SHORT_DATA_SIZE);
    return this.withRequest(selector, (pb, csParam) => {
      writeBytes(guest.bus, shortData(csParam), readBytes(guest.bus, infoData, length));
      return guest.bind(deviceRoutines.PBControlImmed)(pb);
    });
  }

  query<Code extends Gettable>(selector: Code): Reply<Code> {
    return getInfo(this.guest, this, selector, `asking ${JSON.stringify(this.name)} for '${selector}'`);
  }

  /** For the selectors that a driver may refuse without harm. */
  tryQuery<Code extends Gettable>(selector: Code): Reply<Code> | undefined {
    try {
      return this.query(selector);
    } catch (error) {
      if (error instanceof ToolboxError) return undefined;
      throw error;
    }
  }

  change<Code extends Settable>(selector: Code, value: Setting<Code>): number {
    return setInfo(this.guest, this, selector, value);
  }

  /** A driver that knows nothing of compression does not compress. */
  format(): RecordingFormat {
    return {
      numChannels: this.query("chan"),
      sampleRate: this.query("srat"),
      sampleSize: this.query("ssiz"),
      compressionType: this.tryQuery("comp") ?? NOT_COMPRESSED,
    };
  }

  dataRate(): DataRate {
    const format = this.format();
    const factor = format.compressionType === NOT_COMPRESSED ? 1 : this.query("cmfa");
    if (format.sampleRate === 0) throw new ToolboxError(OSErr.siInvalidSampleRate, "the input device");
    if (format.sampleSize < 1) throw new ToolboxError(OSErr.siInvalidSampleSize, "the input device");
    if (format.numChannels < 1 || factor < 1) throw new ToolboxError(OSErr.siInputDeviceErr, "the input device");
    return new DataRate(format, factor);
  }

  /** Queues a Read, which is asynchronous if it has a completion routine. */
  read(pb: number, request: Partial<Values<typeof IOParam>>): Waiting<number> {
    const { guest } = this;
    guest.clear(pb, IOParam.size);
    IOParam.write(guest.bus, pb, { ...request, ioRefNum: this.refNum });
    return guest.calling(request.ioCompletion ? deviceRoutines.PBReadAsync : deviceRoutines.PBRead, undefined, pb);
  }

  killIO(): Waiting<number> {
    return this.guest.calling(deviceRoutines.PBKillIO, undefined, { ioRefNum: this.refNum });
  }

  /** The block is on the stack, because a request at interrupt time may cut into another. */
  private withRequest(selector: string, send: (pb: number, csParam: number) => number): number {
    const { guest } = this;
    return guest.withLocal(CntrlParam.size, (pb) => {
      const csParam = pb + CntrlParam.offsets.csParam;
      CntrlParam.write(guest.bus, pb, { ioCRefNum: this.refNum, csCode: SELECTOR_CODE });
      osType.write(guest.bus, csParam, selector);
      return send(pb, csParam);
    });
  }
}
