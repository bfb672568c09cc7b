import { GuestError } from "../../emulator/errors.ts";
import { i16, i32, type Scalar } from "../../emulator/media/fields.ts";

/** Result codes, under the names that Inside Macintosh gives them. Where a code has two, the first is printed. */
export const OSErr = {
  evtNotEnb: 1,
  noErr: 0,
  qErr: -1,
  vTypErr: -2,
  unImpErr: -4,
  controlErr: -17,
  statusErr: -18,
  readErr: -19,
  writErr: -20,
  badUnitErr: -21,
  unitEmptyErr: -22,
  openErr: -23,
  closErr: -24,
  dRemovErr: -25,
  dInstErr: -26,
  abortErr: -27,
  notOpenErr: -28,
  unitTblFullErr: -29,
  dskFulErr: -34,
  nsvErr: -35,
  ioErr: -36,
  bdNamErr: -37,
  fnOpnErr: -38,
  eofErr: -39,
  posErr: -40,
  tmfoErr: -42,
  fnfErr: -43,
  wPrErr: -44,
  fLckdErr: -45,
  fBsyErr: -47,
  dupFNErr: -48,
  opWrErr: -49,
  paramErr: -50,
  rfNumErr: -51,
  permErr: -54,
  wrPermErr: -61,
  memROZErr: -99,
  memFullErr: -108,
  nilHandleErr: -109,
  memAdrErr: -110,
  memWZErr: -111,
  memPurErr: -112,
  memLockedErr: -117,
  dirNFErr: -120,
  tmwdoErr: -121,
  badMovErr: -122,
  userCanceledErr: -128,
  inputOutOfBounds: -190,
  resNotFound: -192,
  resFNotFound: -193,
  addResFailed: -194,
  rmvResFailed: -196,
  resAttrErr: -198,
  mapReadErr: -199,
  noHardwareErr: -200,
  noHardware: -200,
  notEnoughHardwareErr: -201,
  notEnoughHardware: -201,
  queueFull: -203,
  resProblem: -204,
  badChannel: -205,
  badFormat: -206,
  notEnoughBufferSpace: -207,
  badFileFormat: -208,
  channelBusy: -209,
  buffersTooSmall: -210,
  channelNotBusy: -211,
  noMoreRealTime: -212,
  siNoSoundInHardware: -220,
  siBadSoundInDevice: -221,
  siNoBufferSpecified: -222,
  siInvalidCompression: -223,
  siHardDriveTooSlow: -224,
  siInvalidSampleRate: -225,
  siInvalidSampleSize: -226,
  siDeviceBusyErr: -227,
  siBadDeviceName: -228,
  siBadRefNum: -229,
  siInputDeviceErr: -230,
  siUnknownInfoType: -231,
  siUnknownQuality: -232,
  noSynthFound: -240,
  synthOpenFailed: -241,
  synthNotReady: -242,
  bufTooSmall: -243,
  voiceNotFound: -244,
  incompatibleVoice: -245,
  badParmVal: -245,
  badDictFormat: -246,
  badCmdText: -246,
  badPhonemeText: -247,
  unimplCmd: -247,
  unimplMsg: -248,
  badVoiceID: -250,
  badParmCount: -252,
  procNotFound: -600,
  errAENotAppleEvent: -1707,
  errAEHandlerNotFound: -1717,
  invalidComponentID: -3000,
  validInstancesExist: -3001,
  componentNotCaptured: -3002,
  componentDontRegister: -3003,
  envBadVers: -5501,
  envVersTooBig: -5502,
  gestaltUnknownErr: -5550,
  gestaltUndefSelectorErr: -5551,
  gestaltDupSelectorErr: -5552,
  gestaltLocationErr: -5553,
  badComponentInstance: 0x80008001 | 0,
  badComponentSelector: 0x80008002 | 0,
} as const;

/** `badChannel (-205)`. */
export function describeOSErr(code: number): string {
  const name = Object.entries(OSErr).find(([, value]) => value === code)?.[0];
  if (name === undefined) return `error ${code}`;
  return code === OSErr.noErr ? name : `${name} (${code})`;
}

/** A result that says whether the routine worked. */
export interface ResultCode extends Scalar<number> {
  readonly isResultCode: true;
}

export const osErr: ResultCode = { ...i16, format: describeOSErr, isResultCode: true };
export const componentResult: ResultCode = { ...i32, format: describeOSErr, isResultCode: true };

/**
 * A result code as an exception. Thrown inside a routine that is declared to return a result code, it becomes that
 * result. A caller gets it from a routine that would have returned something else.
 */
export class ToolboxError extends GuestError {
  override readonly name: string = "ToolboxError";

  /** The message without the trap, until a trap that 68k code called has been named. */
  #refusal: string | undefined = this.message;

  constructor(
    readonly code: number,
    routine: string = "a Toolbox routine",
  ) {
    super(`${routine} returned ${describeOSErr(code)}`);
  }

  /** @internal It leaves a trap that has no result code. The message names the outermost one, or the last from 68k code. */
  leaves(trap: string, from68k: boolean): void {
    if (this.#refusal === undefined) return;
    this.message = `${this.#refusal}, in ${trap}`;
    if (from68k) this.#refusal = undefined;
  }
}

/** Throws unless `code` is noErr. */
export function check(code: number, routine?: string): void {
  if (code !== OSErr.noErr) throw new ToolboxError(code, routine);
}
