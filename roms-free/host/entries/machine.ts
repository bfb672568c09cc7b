// For the command: machines, and what it does with them.
export type { Model } from "../../../emulator/models/model.ts";
export { MODEL_NAMES, MODELS } from "../../../emulator/models/models.ts";
export { check, describeOSErr, OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
export { ELF_TYPE } from "../../../rom-shims/resources/locator.ts";
export { supplyPrograms } from "../../../sound-manager/files/library.ts";
export {
  siBestQuality,
  siBetterQuality,
  siGoodQuality,
  siWritePermission,
} from "../../../sound-manager/input/constants.ts";
export { DIALOG_BUTTONS } from "../../../sound-manager/input/dialog-box.ts";
export type { Settable, Setting } from "../../../sound-manager/input/selectors.ts";
export { profileOf, SOUND_MANAGER_VERSIONS, versionsFor } from "../../../sound-manager/profiles.ts";
export {
  modePhonemes,
  soErrorCallBack,
  soInputMode,
  soSpeechDoneCallBack,
  soWordCallBack,
} from "../../../sound-manager/speech/constants.ts";
export { pronunciationsIn } from "../../../sound-manager/speech/text/arpabet.ts";
export { asSpeechText } from "../../../sound-manager/speech/text/characters.ts";
export { limitsOf, VOICES } from "../../../sound-manager/speech/voice/voices.ts";
export { ALERT_SOUNDS } from "../../system/alert-sounds.ts";
export { boot } from "../boot.ts";
export { resourcesOfCode } from "../compiled.ts";
export { Desk, MacDesk } from "../desk.ts";
export { DEFAULT_RATE } from "../heard.ts";
export { gaveUp } from "../mac.ts";
export { leaveToGuest, storedSound } from "../play/guest-formats.ts";
export type { StoredSound } from "../play/play-sound.ts";
export { type Steps, TimeUp } from "../play/stage.ts";
export { defaultDevice, deviceFormat, openForRecording } from "../record/device.ts";
export { take } from "../record/take.ts";
export { renderSequence } from "../render.ts";
export type { Summary } from "../summary.ts";
export type { AttendedApplication, Exploration } from "../user/application.ts";
export { parseStep } from "../user/steps.ts";
