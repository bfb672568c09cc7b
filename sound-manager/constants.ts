// Sound commands
/** Does nothing. */
export const nullCmd = 0;
/** Tells a modifier or synthesizer that it has been linked to a channel. */
export const initCmd = 1;
/** Tells a modifier or synthesizer that its channel is being disposed of. */
export const freeCmd = 2;
/** Stops the sound that is playing. */
export const quietCmd = 3;
/** Empties the channel's queue. */
export const flushCmd = 4;
/** Gives the channel the `init` options in `param2`. */
export const reInitCmd = 5;
/** Holds the queue for `param1` half-milliseconds. */
export const waitCmd = 10;
/** Holds the queue until a `resumeCmd`. */
export const pauseCmd = 11;
/** Ends a `pauseCmd`. Send it with `SndDoImmediate`. */
export const resumeCmd = 12;
/** Calls the channel's callback, with this command. */
export const callBackCmd = 13;
/** Holds the queue until the count in `param1` runs out. Each `syncCmd` with the same `param2` lowers it. */
export const syncCmd = 14;
/** Tells modifiers and the synthesizer that the queue is empty. */
export const emptyCmd = 15;
/** Comes to a modifier at the times that it asked for. */
export const tickleCmd = 20;
/** Asks a modifier that answered TRUE for its next command. */
export const requestNextCmd = 21;
/** Asks for a `tickleCmd` every `param1` half-milliseconds, for the stub in `param2`. */
export const howOftenCmd = 22;
/** Asks for one `tickleCmd` after `param1` half-milliseconds, for the stub in `param2`. */
export const wakeUpCmd = 23;
/** For `SndControl`: leaves 1 in `param1` if the synthesizer has the `init` options in `param2`. */
export const availableCmd = 24;
/** For `SndControl`: leaves the synthesizer's version in `param2`. */
export const versionCmd = 25;
/** For `SndControl`: leaves in `param1` the load of all channels and one more with the options in `param2`. */
export const totalLoadCmd = 26;
/** For `SndControl`: leaves in `param1` the load of a channel with the options in `param2`. */
export const loadCmd = 27;
/** Plays the MIDI note in `param2` for `param1` half-milliseconds. */
export const freqDurationCmd = 40;
/** The name that `freqDurationCmd` has in System 6.0.2. */
export const noteCmd = 40;
/** Is silent for `param1` half-milliseconds. */
export const restCmd = 41;
/** Starts the MIDI note in `param2`, with no set end. */
export const freqCmd = 42;
/** Sets the amplitude to `param1`, from 0 to 255. */
export const ampCmd = 43;
/** Sets the square-wave synthesizer's timbre to `param1`, from 0 for the purest to 254. */
export const timbreCmd = 44;
/** Stores the amplitude in the word that `param2` points at. */
export const getAmpCmd = 45;
/** Sets the left volume from the low word of `param2`, and the right from its high word. */
export const volumeCmd = 46;
/** Stores both volumes in the long that `param2` points at. */
export const getVolumeCmd = 47;
/** Installs the wave table of `param1` bytes that `param2` points at. */
export const waveTableCmd = 60;
/** Sets a wave table's phase to `param1` 65536ths of a cycle from that of the channel in `param2`. */
export const phaseCmd = 61;
/** Makes the sound header that `param2` points at the channel's instrument. */
export const soundCmd = 80;
/** Plays the sound header that `param2` points at. */
export const bufferCmd = 81;
/** Sets the rate of the sound that is playing to the Fixed in `param2`. */
export const rateCmd = 82;
/** As `bufferCmd`, but the decompressor goes on from the buffer before. */
export const continueCmd = 83;
/** Stores the rate, as `rateCmd` takes it, in the long that `param2` points at. */
export const getRateCmd = 85;
/** Multiplies the rate of this and later sounds by the Fixed in `param2`. */
export const rateMultiplierCmd = 86;
/** Stores that factor in the long that `param2` points at. */
export const getRateMultiplierCmd = 87;
/** Raw data for a MIDI synthesizer. It crashed System 6.0.2, and stops the guest here. */
export const midiDataCmd = 100;
/** In a resource, marks a command whose `param2` is an offset from the resource's start. */
export const dataOffsetFlag = 0x8000;

// Synthesizers
/** The synthesizer of simple notes. */
export const squareWaveSynth = 1;
/** The name that `squareWaveSynth` has in System 6.0.2. */
export const noteSynth = 1;
/** The synthesizer that plays notes from a table of one cycle. */
export const waveTableSynth = 3;
/** The synthesizer of sampled sounds. */
export const sampledSynth = 5;
/** The synthesizer of System 6.0.2 that takes notes from the modem port. */
export const midiSynthIn = 7;
/** The synthesizer of System 6.0.2 that sends notes to the modem port. */
export const midiSynthOut = 9;
/** In place of a synthesizer: `init` is then the subtype of the output device to use. */
export const kUseOptionalOutputDevice = -1;

// Initialization options
/** In `init`: plays on the left only. */
export const initChanLeft = 0x0002;
/** In `init`: plays on the right only. */
export const initChanRight = 0x0003;
/** In `init`: converts rates without interpolating. */
export const initNoInterp = 0x0004;
/** In `init`: converts rates without dropping samples. */
export const initNoDrop = 0x0008;
/** In `init`: the first of the four wave-table voices. */
export const waveInitChannel0 = 0x0004;
/** In `init`: the second wave-table voice. */
export const waveInitChannel1 = 0x0005;
/** In `init`: the third wave-table voice. */
export const waveInitChannel2 = 0x0006;
/** In `init`: the fourth wave-table voice. */
export const waveInitChannel3 = 0x0007;
/** In `init`: asks for output at 22 kHz. */
export const initSRate22k = 0x0020;
/** In `init`: asks for output at 44 kHz. */
export const initSRate44k = 0x0030;
/** In `init`: a mono channel. */
export const initMono = 0x0080;
/** In `init`: a stereo channel. */
export const initStereo = 0x00c0;
/** In `init`: the channel is for MACE 3:1. */
export const initMACE3 = 0x0300;
/** In `init`: the channel is for MACE 6:1. */
export const initMACE6 = 0x0400;
/** In the `init` of `midiSynthIn`: hears only the MIDI channel in the low four bits. */
export const midiInitChanFilter = 0x0010;
/** In a MIDI synthesizer's `init`: raw data. It stops the guest, as `midiDataCmd` does. */
export const midiInitRawMode = 0x0100;
/** The bits of `init` that choose a side. */
export const initPanMask = 0x0003;
/** The bits of `init` that choose a rate. */
export const initSRateMask = 0x0030;
/** The bits of `init` that choose mono or stereo. */
export const initStereoMask = 0x00c0;
/** The bits of `init` that choose a compression. */
export const initCompMask = 0xff00;

// Sound headers
/** The `encode` of a `SoundHeader`. */
export const stdSH = 0x00;
/** The `encode` of an `ExtSoundHeader`. */
export const extSH = 0xff;
/** The `encode` of a `CmpSoundHeader`. */
export const cmpSH = 0xfe;
/** As a `compressionID`: the `format` field names the compression. */
export const fixedCompression = -1;
/** The `compressionID` of plain samples. */
export const notCompressed = 0;
/** The `compressionID` of MACE 3:1. */
export const threeToOne = 3;
/** The `compressionID` of MACE 6:1. */
export const sixToOne = 4;

/** 44100 Hz, as an unsigned Fixed. */
export const rate44khz = 0xac440000;
/** 22254.545 Hz, the hardware's own rate, as a Fixed. */
export const rate22khz = 0x56ee8ba3;
/** 22050 Hz, as a Fixed. */
export const rate22050hz = 0x56220000;
/** 11127.273 Hz, as a Fixed. */
export const rate11khz = 0x2b7745d1;
/** 11025 Hz, as a Fixed. */
export const rate11025hz = 0x2b110000;

/** The commands that a channel's queue holds, unless its `qLength` says otherwise. */
export const stdQLength = 128;
/** The MIDI note of middle C. */
export const kMiddleC = 60;
/** The volume that leaves a sound as it is. */
export const kFullVolume = 0x0100;
/** The volume of silence. */
export const kNoVolume = 0;
/** For `SndSetSysBeepState`: the alert sound is off. */
export const sysBeepDisable = 0;
/** For `SndSetSysBeepState`: the alert sound is on. */
export const sysBeepEnable = 1;
/** In `dbFlags`: the buffer has been filled. */
export const dbBufferReady = 0x0001;
/** In `dbFlags`: the sound ends with this buffer. */
export const dbLastBuffer = 0x0004;
/** The `unitType` of an `AudioSelection` in seconds. */
export const unitTypeSeconds = 0x0000;
/** The `unitType` of an `AudioSelection` that is to be ignored. */
export const unitTypeNoSelection = 0xffff;

// Bit numbers in Gestalt's answer for 'snd '
/** Gestalt's selector for sound. The other `gestalt` constants of sound number the bits of its answer. */
export const gestaltSoundAttr = "snd ";
/** Bit: the machine plays stereo. */
export const gestaltStereoCapability = 0;
/** Bit: the speaker gets both sides. */
export const gestaltStereoMixing = 1;
/** Bit: there is a Sound Input Manager. */
export const gestaltSoundIOMgrPresent = 3;
/** Bit: the machine has a sound input of its own. */
export const gestaltBuiltInSoundInput = 4;
/** Bit: there is a sound input device. */
export const gestaltHasSoundInputDevice = 5;
/** Bit: the hardware can play while it records. */
export const gestaltPlayAndRecord = 6;
/** Bit: the hardware has 16-bit samples. */
export const gestalt16BitSoundIO = 7;
/** Bit: the machine's own input is stereo. */
export const gestaltStereoInput = 8;
/** Bit: the machine's own input takes line level. */
export const gestaltLineLevelInput = 9;
/** Bit: double buffers and play from disk work. */
export const gestaltSndPlayDoubleBuffer = 10;
/** Bit: several sampled channels can play at once. */
export const gestaltMultiChannels = 11;
/** Bit: the Sound Manager takes 16-bit sounds. */
export const gestalt16BitAudioSupport = 12;
