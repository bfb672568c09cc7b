// Sound commands
export const nullCmd = 0;
export const initCmd = 1;
export const freeCmd = 2;
export const quietCmd = 3;
export const flushCmd = 4;
export const reInitCmd = 5;
export const waitCmd = 10;
export const pauseCmd = 11;
export const resumeCmd = 12;
export const callBackCmd = 13;
export const syncCmd = 14;
export const emptyCmd = 15;
export const tickleCmd = 20;
export const requestNextCmd = 21;
export const howOftenCmd = 22;
export const wakeUpCmd = 23;
export const availableCmd = 24;
export const versionCmd = 25;
export const totalLoadCmd = 26;
export const loadCmd = 27;
export const freqDurationCmd = 40;
/** The name that `freqDurationCmd` has in System 6.0.2. */
export const noteCmd = 40;
export const restCmd = 41;
export const freqCmd = 42;
export const ampCmd = 43;
export const timbreCmd = 44;
export const getAmpCmd = 45;
export const volumeCmd = 46;
export const getVolumeCmd = 47;
export const waveTableCmd = 60;
export const phaseCmd = 61;
export const soundCmd = 80;
export const bufferCmd = 81;
export const rateCmd = 82;
export const continueCmd = 83;
export const getRateCmd = 85;
export const rateMultiplierCmd = 86;
export const getRateMultiplierCmd = 87;
export const midiDataCmd = 100;
/** In a resource, marks a command whose `param2` is an offset from the resource's start. */
export const dataOffsetFlag = 0x8000;

// Synthesizers
export const squareWaveSynth = 1;
/** The name that `squareWaveSynth` has in System 6.0.2. */
export const noteSynth = 1;
export const waveTableSynth = 3;
export const sampledSynth = 5;
export const midiSynthIn = 7;
export const midiSynthOut = 9;
export const kUseOptionalOutputDevice = -1;

// Initialization options
export const initChanLeft = 0x0002;
export const initChanRight = 0x0003;
export const initNoInterp = 0x0004;
export const initNoDrop = 0x0008;
export const waveInitChannel0 = 0x0004;
export const waveInitChannel1 = 0x0005;
export const waveInitChannel2 = 0x0006;
export const waveInitChannel3 = 0x0007;
export const initSRate22k = 0x0020;
export const initSRate44k = 0x0030;
export const initMono = 0x0080;
export const initStereo = 0x00c0;
export const initMACE3 = 0x0300;
export const initMACE6 = 0x0400;
export const midiInitChanFilter = 0x0010;
export const midiInitRawMode = 0x0100;
export const initPanMask = 0x0003;
export const initSRateMask = 0x0030;
export const initStereoMask = 0x00c0;
export const initCompMask = 0xff00;

// Sound headers
export const stdSH = 0x00;
export const extSH = 0xff;
export const cmpSH = 0xfe;
export const fixedCompression = -1;
export const notCompressed = 0;
export const threeToOne = 3;
export const sixToOne = 4;

export const rate44khz = 0xac440000;
export const rate22khz = 0x56ee8ba3;
export const rate22050hz = 0x56220000;
export const rate11khz = 0x2b7745d1;
export const rate11025hz = 0x2b110000;

export const stdQLength = 128;
export const kMiddleC = 60;
export const kFullVolume = 0x0100;
export const kNoVolume = 0;
export const sysBeepDisable = 0;
export const sysBeepEnable = 1;
export const dbBufferReady = 0x0001;
export const dbLastBuffer = 0x0004;
export const unitTypeSeconds = 0x0000;
export const unitTypeNoSelection = 0xffff;

// Bit numbers in Gestalt's answer for 'snd '
export const gestaltSoundAttr = "snd ";
export const gestaltStereoCapability = 0;
export const gestaltStereoMixing = 1;
export const gestaltSoundIOMgrPresent = 3;
export const gestaltBuiltInSoundInput = 4;
export const gestaltHasSoundInputDevice = 5;
export const gestaltPlayAndRecord = 6;
export const gestalt16BitSoundIO = 7;
export const gestaltStereoInput = 8;
export const gestaltLineLevelInput = 9;
export const gestaltSndPlayDoubleBuffer = 10;
export const gestaltMultiChannels = 11;
export const gestalt16BitAudioSupport = 12;
