// Component types
export const kSoundComponentType = "sift";
export const kMixerType = "mixr";
export const kSoundHardwareType = "sdev";
export const kSoundCompressor = "scom";
export const kSoundDecompressor = "sdec";
export const kAudioComponentType = "adio";

// Subtypes
export const kRate8SubType = "ratb";
export const kRate16SubType = "ratw";
export const kConverterSubType = "conv";
export const kSndSourceSubType = "sour";
export const kMixer8SubType = "mixb";
export const kMixer16SubType = "mixw";
export const kASCSubType = "asc ";

// componentFlags
export const k8BitRawIn = 1 << 0;
export const k8BitTwosIn = 1 << 1;
export const k16BitIn = 1 << 2;
export const kStereoIn = 1 << 3;
export const k8BitRawOut = 1 << 8;
export const k8BitTwosOut = 1 << 9;
export const k16BitOut = 1 << 10;
export const kStereoOut = 1 << 11;
export const kRateConvert = 1 << 17;
export const kCreateSoundSource = 1 << 18;

// The actions of SoundComponentPlaySourceBuffer
export const kSourcePaused = 1 << 0;
export const kPassThrough = 1 << 16;
export const kNoSoundComponentChain = 1 << 17;

// The outputFlags of OpenMixerSoundComponent
export const kNoMixing = 1 << 0;
export const kNoSampleRateConversion = 1 << 1;
export const kNoSampleSizeConversion = 1 << 2;
export const kNoSampleFormatConversion = 1 << 3;
export const kNoChannelConversion = 1 << 4;
export const kNoDecompression = 1 << 5;
export const kNoVolumeConversion = 1 << 6;

/** The quality that turns interpolation on. */
export const kBestQuality = 1;

// Information selectors that the Sound Input Manager does not have too
export const siHardwareBusy = "hwbs";
export const siHardwareMute = "hmut";
export const siHardwareVolume = "hvol";
export const siHardwareVolumeSteps = "hstp";
export const siHeadphoneMute = "pmut";
export const siHeadphoneVolume = "pvol";
export const siHeadphoneVolumeSteps = "hdst";
export const siQuality = "qual";
export const siRateMultiplier = "rmul";
export const siSpeakerMute = "smut";
export const siSpeakerVolume = "svol";
export const siVolume = "volu";

// Audio components
export const audioAllChannels = 0;
export const audioLeftChannel = 1;
export const audioRightChannel = 2;
export const audioDoesMono = 1 << 0;
export const audioDoesStereo = 1 << 1;
export const audioDoesIndependentChannels = 1 << 2;
