// Component types
/** The type of a source or a converter. */
export const kSoundComponentType = "sift";
/** The type of a mixer. */
export const kMixerType = "mixr";
/** The type of an output device. */
export const kSoundHardwareType = "sdev";
/** The type of a compressor. Its subtype is its format. */
export const kSoundCompressor = "scom";
/** The type of a decompressor. Its subtype is its format. */
export const kSoundDecompressor = "sdec";
/** The type of an audio component, which sets a device's volume and mute. */
export const kAudioComponentType = "adio";

// Subtypes
/** The subtype of the 8-bit rate converter. */
export const kRate8SubType = "ratb";
/** The subtype of the 16-bit rate converter. */
export const kRate16SubType = "ratw";
/** The subtype of the format converter. */
export const kConverterSubType = "conv";
/** The subtype of the source at the head of a chain. */
export const kSndSourceSubType = "sour";
/** The subtype of the 8-bit mixer. */
export const kMixer8SubType = "mixb";
/** The subtype of the 16-bit mixer. */
export const kMixer16SubType = "mixw";
/** The subtype of the built-in output device. */
export const kASCSubType = "asc ";

// componentFlags
/** It takes 8-bit offset binary. */
export const k8BitRawIn = 1 << 0;
/** It takes 8-bit two's complement. */
export const k8BitTwosIn = 1 << 1;
/** It takes 16-bit samples. */
export const k16BitIn = 1 << 2;
/** It takes stereo. */
export const kStereoIn = 1 << 3;
/** It gives 8-bit offset binary. */
export const k8BitRawOut = 1 << 8;
/** It gives 8-bit two's complement. */
export const k8BitTwosOut = 1 << 9;
/** It gives 16-bit samples. */
export const k16BitOut = 1 << 10;
/** It gives stereo. */
export const kStereoOut = 1 << 11;
/** It converts rates. */
export const kRateConvert = 1 << 17;
/** It makes sound sources. */
export const kCreateSoundSource = 1 << 18;

// The actions of SoundComponentPlaySourceBuffer
/** The buffer waits for `SoundComponentStartSource`. */
export const kSourcePaused = 1 << 0;
/** The buffer passes unconverted. */
export const kPassThrough = 1 << 16;
/** No chain of converters is built for the buffer. */
export const kNoSoundComponentChain = 1 << 17;

// The outputFlags of OpenMixerSoundComponent
/** The mixer does not mix its sources. */
export const kNoMixing = 1 << 0;
/** With `kNoMixing`, the rate is left as it comes. */
export const kNoSampleRateConversion = 1 << 1;
/** With `kNoMixing`, the sample size is left as it comes. */
export const kNoSampleSizeConversion = 1 << 2;
/** With `kNoMixing`, offset binary or two's complement is left as it comes. */
export const kNoSampleFormatConversion = 1 << 3;
/** With `kNoMixing`, the number of channels is left as it comes. */
export const kNoChannelConversion = 1 << 4;
/** With `kNoMixing`, compressed sound is left as it comes. */
export const kNoDecompression = 1 << 5;
/** With `kNoMixing`, the volume is not applied. */
export const kNoVolumeConversion = 1 << 6;

/** The quality that turns interpolation on. */
export const kBestQuality = 1;

// Information selectors that mean the same to a sound input driver
/** The most channels that the device has. */
export const siChannelAvailable = "chav";
/** The list of the device's compression types. */
export const siCompressionAvailable = "cmav";
/** By how much the present compression shrinks a sound. */
export const siCompressionFactor = "cmfa";
/** The compression that is recorded or played. */
export const siCompressionType = "comp";
/** How many channels are recorded or played. */
export const siNumberChannels = "chan";
/** The rate to record or play at, an unsigned Fixed. */
export const siSampleRate = "srat";
/** The list or range of the device's rates. */
export const siSampleRateAvailable = "srav";
/** The bits in a sample. */
export const siSampleSize = "ssiz";
/** The list of the device's sample sizes. */
export const siSampleSizeAvailable = "ssav";

// Information selectors for components alone
/** Whether the output device is in use. */
export const siHardwareBusy = "hwbs";
/** Whether all of the device's output is muted. */
export const siHardwareMute = "hmut";
/** The device's left and right volumes. */
export const siHardwareVolume = "hvol";
/** How many volumes the device has. */
export const siHardwareVolumeSteps = "hstp";
/** Whether the headphones are muted. */
export const siHeadphoneMute = "pmut";
/** The headphones' left and right volumes. */
export const siHeadphoneVolume = "pvol";
/** How many volumes the headphones have. */
export const siHeadphoneVolumeSteps = "hdst";
/** The quality of a source's rate conversion. */
export const siQuality = "qual";
/** The factor on a source's rate, a Fixed. */
export const siRateMultiplier = "rmul";
/** Whether the speaker is muted. */
export const siSpeakerMute = "smut";
/** The speaker's left and right volumes. */
export const siSpeakerVolume = "svol";
/** A source's left and right volumes. */
export const siVolume = "volu";

// Audio components
/** As `whichChannel`: both sides. */
export const audioAllChannels = 0;
/** As `whichChannel`: the left side. */
export const audioLeftChannel = 1;
/** As `whichChannel`: the right side. */
export const audioRightChannel = 2;
/** In `capabilitiesFlags`: the device plays mono. */
export const audioDoesMono = 1 << 0;
/** In `capabilitiesFlags`: the device plays stereo. */
export const audioDoesStereo = 1 << 1;
/** In `capabilitiesFlags`: each side has its own controls. */
export const audioDoesIndependentChannels = 1 << 2;
