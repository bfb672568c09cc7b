/** The channels to record, a bit for each. */
export const siActiveChannels = "chac";
/** The level of each channel that is being recorded. */
export const siActiveLevels = "lmac";
/** Whether automatic gain control is on. */
export const siAGCOnOff = "agc ";
/** Whether the driver can record asynchronously. */
export const siAsync = "asyn";
/** From the manager to a driver: the device is being closed. */
export const siCloseDriver = "clos";
/** Has the driver fill in a `CmpSoundHeader` for the present settings. */
export const siCompressionHeader = "cmhd";
/** A handle to the names of the compression types. */
export const siCompressionNames = "cnam";
/** Whether the device goes on recording between Reads. */
export const siContinuous = "cont";
/** The size of the device's own buffer, in bytes. */
export const siDeviceBufferInfo = "dbin";
/** Whether the device is connected. */
export const siDeviceConnected = "dcon";
/** A handle to the device's icon and mask. */
export const siDeviceIcon = "icon";
/** The device's name. */
export const siDeviceName = "name";
/** From the manager to a driver: the device is being opened for recording. */
export const siInitializeDriver = "init";
/** The input's gain, a Fixed. */
export const siInputGain = "gain";
/** Which source is recorded, counting from 1. */
export const siInputSource = "sour";
/** A handle to the names of the sources. */
export const siInputSourceNames = "snam";
/** Whether the level meter is on, and its level. */
export const siLevelMeterOnOff = "lmet";
/** Whether the driver has an options dialog. Setting it shows the dialog. */
export const siOptionsDialog = "optd";
/** From the manager to a driver: pauses or resumes. */
export const siPauseRecording = "paus";
/** The volume at which the input is passed to the output; 0 is off. */
export const siPlayThruOnOff = "plth";
/** Sets the whole format by a quality, such as `siBestQuality`. */
export const siRecordingQuality = "qual";
/** The left and right gains, each a Fixed. */
export const siStereoInputGain = "sgai";
/** Whether 8-bit samples are two's complement, and not offset binary. */
export const siTwosComplementOnOff = "twos";
/** From the manager to a driver: the routine to call with each buffer. */
export const siUserInterruptProc = "user";
/** Whether recording waits for a level, and for which. */
export const siVoxRecordInfo = "voxr";
/** Whether recording stops at a low level, at which, and after how long. */
export const siVoxStopInfo = "voxs";

/** The quality that is not compressed. */
export const siBestQuality = "best";
/** The quality that the built-in drivers record as MACE 3:1. */
export const siBetterQuality = "betr";
/** The quality that the built-in drivers record as MACE 6:1. */
export const siGoodQuality = "good";

/** For `SPBOpenDevice`: only to ask about the device. */
export const siReadPermission = 0;
/** For `SPBOpenDevice`: to record and to change settings. */
export const siWritePermission = 1;

/** An answer to `siDeviceConnected`: it is. */
export const siDeviceIsConnected = 1;
/** An answer to `siDeviceConnected`: it is not. */
export const siDeviceNotConnected = 0;
/** An answer to `siDeviceConnected`: the driver cannot tell. */
export const siDontKnowIfConnected = -1;
