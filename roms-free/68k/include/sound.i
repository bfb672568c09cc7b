| The Sound Manager and the Sound Driver, under Inside Macintosh's names.

        .equ    noHardwareErr, -200
        .equ    notEnoughHardwareErr, -201
        .equ    queueFull, -203
        .equ    badChannel, -205
        .equ    badFormat, -206
        .equ    siUnknownInfoType, -231

        deftrap _SysBeep, 0xA9C8
        deftrap _SndDisposeChannel, 0xA801
        deftrap _SndAddModifier, 0xA802
        deftrap _SndDoCommand, 0xA803
        deftrap _SndDoImmediate, 0xA804
        deftrap _SndPlay, 0xA805
        deftrap _SndControl, 0xA806
        deftrap _SndNewChannel, 0xA807

        .equ    SoundDispatch, 0xA800
        defselector _SndStartFilePlay, SoundDispatch, 0x0D000008
        defselector _SndPauseFilePlay, SoundDispatch, 0x02040008
        defselector _SndStopFilePlay, SoundDispatch, 0x03080008
        defselector _SndSoundManagerVersion, SoundDispatch, 0x000C0008
        defselector _SndChannelStatus, SoundDispatch, 0x05100008
        defselector _SndManagerStatus, SoundDispatch, 0x03140008
        defselector _SndGetSysBeepState, SoundDispatch, 0x02180008
        defselector _SndSetSysBeepState, SoundDispatch, 0x011C0008
        defselector _SndPlayDoubleBuffer, SoundDispatch, 0x04200008
        defselector _Comp3to1, SoundDispatch, 0x00040010
        defselector _Exp1to3, SoundDispatch, 0x00080010
        defselector _Comp6to1, SoundDispatch, 0x000C0010
        defselector _Exp1to6, SoundDispatch, 0x00100010
        defselector _OpenMixerSoundComponent, SoundDispatch, 0x06140018
        defselector _CloseMixerSoundComponent, SoundDispatch, 0x02180018
        defselector _SetSoundPreference, SoundDispatch, 0x06340018
        defselector _GetSoundPreference, SoundDispatch, 0x06380018

| Synthesizers
        .equ    squareWaveSynth, 1
        .equ    waveTableSynth, 3
        .equ    sampledSynth, 5

        .equ    initMono, 0x80
        .equ    initStereo, 0xC0
        .equ    rate22khz, 0x56EE8BA3
        .equ    rate11khz, 0x2B7745D1

| Commands
        .equ    nullCmd, 0
        .equ    initCmd, 1
        .equ    freeCmd, 2
        .equ    quietCmd, 3
        .equ    flushCmd, 4
        .equ    reInitCmd, 5
        .equ    waitCmd, 10
        .equ    pauseCmd, 11
        .equ    resumeCmd, 12
        .equ    callBackCmd, 13
        .equ    syncCmd, 14
        .equ    emptyCmd, 15
        .equ    tickleCmd, 20
        .equ    requestNextCmd, 21
        .equ    howOftenCmd, 22
        .equ    wakeUpCmd, 23
        .equ    availableCmd, 24
        .equ    versionCmd, 25
        .equ    noteCmd, 40
        .equ    restCmd, 41
        .equ    freqCmd, 42
        .equ    ampCmd, 43
        .equ    timbreCmd, 44
        .equ    volumeCmd, 46
        .equ    waveTableCmd, 60
        .equ    soundCmd, 80
        .equ    bufferCmd, 81
        .equ    rateCmd, 82
        .equ    dataOffsetFlag, 0x8000

        record
        field   cmd, 2
        field   param1, 2
        field   param2, 4
        endrecord SndCommand.size

| command noteCmd, 1000, 69
        .macro  command number, first=0, second=0
        .word   \number, \first
        .long   \second
        .endm

        .equ    stdQLength, 128

        record
        field   nextChan, 4
        field   firstMod, 4
        field   callBack, 4
        field   chanUserInfo, 4
        field   chanWait, 4
        field   cmdInProgress, SndCommand.size
        field   chanFlags, 2
        field   chanQLength, 2
        field   chanQHead, 2
        field   chanQTail, 2
        field   chanQueue, stdQLength*SndCommand.size
        endrecord SndChannel.size

        record
        field   nextStub, 4
        field   stubCode, 4
        field   stubUserInfo, 4
        field   stubCount, 4
        field   stubEvery, 4
        field   stubFlags, 1
        field   stubHState, 1
        endrecord ModifierStub.size

        record
        field   samplePtr, 4
        field   length, 4
        field   sampleRate, 4
        field   loopStart, 4
        field   loopEnd, 4
        field   encode, 1
        field   baseFrequency, 1
        endrecord SoundHeader.size

        record
        field   dbhNumChannels, 2
        field   dbhSampleSize, 2
        field   dbhCompressionID, 2
        field   dbhPacketSize, 2
        field   dbhSampleRate, 4
        field   dbhBufferPtr, 2*4
        field   dbhDoubleBack, 4
        endrecord SndDoubleBufferHeader.size

        record
        field   dbNumFrames, 4
        field   dbFlags, 4
        field   dbUserInfo, 2*4
        endrecord dbSoundData

        .equ    dbBufferReady, 1
        .equ    dbLastBuffer, 4

        record
        field   scStartTime, 4
        field   scEndTime, 4
        field   scCurrentTime, 4
        field   scChannelBusy, 1
        field   scChannelDisposed, 1
        field   scChannelPaused, 1
        field   scUnused, 1
        field   scChannelAttributes, 4
        field   scCPULoad, 4
        endrecord SCStatus.size

| The Sound Driver: its reference number, and the first word of what is written to it
        .equ    soundRefNum, -4
        .equ    swMode, -1
        .equ    ffMode, 0
        .equ    ftMode, 1
        .equ    ffWaveBytes, 6          | after the mode and a Fixed count

        record
        field   ftDuration, 2
        field   ftVoices, 4*8           | each a rate and a phase
        field   ftWaves, 4*4
        endrecord FTSoundRec.size
