| The Component Manager and sound components, under Inside Macintosh's names.

        .equ    badComponentInstance, 0x80008001
        .equ    badComponentSelector, 0x80008002

        .equ    ComponentDispatch, 0xA82A
        defselector _RegisterComponent, ComponentDispatch, 0x01
        defselector _UnregisterComponent, ComponentDispatch, 0x02
        defselector _CountComponents, ComponentDispatch, 0x03
        defselector _FindNextComponent, ComponentDispatch, 0x04
        defselector _GetComponentInfo, ComponentDispatch, 0x05
        defselector _OpenComponent, ComponentDispatch, 0x07
        defselector _CloseComponent, ComponentDispatch, 0x08
        defselector _GetComponentInstanceStorage, ComponentDispatch, 0x0C
        defselector _SetComponentInstanceStorage, ComponentDispatch, 0x0D
        defselector _GetComponentInstanceA5, ComponentDispatch, 0x0E
        defselector _SetComponentInstanceA5, ComponentDispatch, 0x0F
        defselector _GetComponentRefcon, ComponentDispatch, 0x10
        defselector _SetComponentRefcon, ComponentDispatch, 0x11
        defselector _OpenComponentResFile, ComponentDispatch, 0x15
        defselector _CloseComponentResFile, ComponentDispatch, 0x18
        defselector _CaptureComponent, ComponentDispatch, 0x1C
        defselector _UncaptureComponent, ComponentDispatch, 0x1D
        defselector _OpenDefaultComponent, ComponentDispatch, 0x21
        defselector _DelegateComponentCall, ComponentDispatch, 0x24
        defselector _CallComponentFunction, ComponentDispatch, -1
        defselector _CallComponentFunctionWithStorage, ComponentDispatch, -1

| Makes a macro that calls an instance, and names its selector. Push a long for the result, the instance, the arguments.
        .macro  defcall name, selector, argumentBytes
        .equ    k\name\()Select, \selector
        .macro  _\name
        move.l  #\argumentBytes * 0x10000 + (\selector & 0xFFFF),-(sp)
        moveq   #0,d0
        .word   ComponentDispatch
        .endm
        .endm

        defcall ComponentOpen, -1, 4
        defcall ComponentClose, -2, 4
        defcall ComponentCanDo, -3, 2
        defcall ComponentVersion, -4, 0
        defcall ComponentRegister, -5, 0
        defcall ComponentTarget, -6, 4
        defcall ComponentUnregister, -7, 0

        defcall SoundComponentInitOutputDevice, 1, 4
        defcall SoundComponentSetSource, 2, 8
        defcall SoundComponentGetSource, 3, 8
        defcall SoundComponentGetSourceData, 4, 4
        defcall SoundComponentSetOutput, 5, 8

        .equ    kDelegatedSoundComponentSelectors, 0x100
        defcall SoundComponentAddSource, 0x101, 4
        defcall SoundComponentRemoveSource, 0x102, 4
        defcall SoundComponentGetInfo, 0x103, 12
        defcall SoundComponentSetInfo, 0x104, 12
        defcall SoundComponentStartSource, 0x105, 6
        defcall SoundComponentStopSource, 0x106, 6
        defcall SoundComponentPauseSource, 0x107, 6
        defcall SoundComponentPlaySourceBuffer, 0x108, 12

        record                          | ComponentParameters
        field   paramFlags, 1
        field   paramSize, 1
        field   what, 2
        endrecord params                | the caller's stack, so the last argument comes first

| componentFlags
        .equ    k8BitRawIn, 1 << 0
        .equ    k8BitTwosIn, 1 << 1
        .equ    k16BitIn, 1 << 2
        .equ    kStereoIn, 1 << 3
        .equ    k8BitRawOut, 1 << 8
        .equ    k8BitTwosOut, 1 << 9
        .equ    k16BitOut, 1 << 10
        .equ    kStereoOut, 1 << 11
        .equ    kReverse, 1 << 16
        .equ    kRateConvert, 1 << 17
        .equ    kCreateSoundSource, 1 << 18
        .equ    cmpWantsRegisterMessage, 1 << 31

        .equ    kSourcePaused, 1        | in `actions`

| A 'thng' resource whose code is the 'sift' and whose name is the 'STR ' of the same ID.
        .macro  thing id, type, subType, manufacturer, flags
        resource "thng", \id
        .ascii  "\type", "\subType", "\manufacturer"
        .long   \flags, 0
        .ascii  "sift"
        .word   \id
        .ascii  "STR "
        .word   \id
        .space  2 * 6                   | no description, no icon
        .endm

        ostype  kOffsetBinary, "raw "
        ostype  kTwosComplement, "twos"
        ostype  siCompressionFactor, "cmfa"
        ostype  siHardwareVolume, "hvol"
        ostype  siNumberChannels, "chan"
        ostype  siChannelAvailable, "chav"
        ostype  siSampleRate, "srat"
        ostype  siSampleRateAvailable, "srav"
        ostype  siSampleSize, "ssiz"
        ostype  siSampleSizeAvailable, "ssav"

        record
        field   dataFlags, 4
        field   dataFormat, 4
        field   dataNumChannels, 2
        field   dataSampleSize, 2
        field   dataSampleRate, 4
        field   dataSampleCount, 4
        field   dataBuffer, 4
        field   dataReserved, 4
        endrecord SoundComponentData.size

        record
        field   pbRecordSize, 4
        field   pbDesc, SoundComponentData.size
        field   pbRateMultiplier, 4
        field   pbLeftVolume, 2
        field   pbRightVolume, 2
        field   pbQuality, 4
        field   pbFilter, 4
        field   pbMoreRtn, 4
        field   pbCompletionRtn, 4
        field   pbRefCon, 4
        field   pbResult, 2
        endrecord SoundParamBlock.size

        record
        field   infoRecordSize, 4
        field   infoFormat, 4
        field   infoCompressionID, 2
        field   infoSamplesPerPacket, 2
        field   infoBytesPerPacket, 2
        field   infoBytesPerFrame, 2
        field   infoBytesPerSample, 2
        field   infoFutureUse1, 2
        endrecord CompressionInfo.size

        .equ    fixedCompression, -1

        record
        field   listCount, 2
        field   listHandle, 4
        endrecord SoundInfoList.size

        record                          | how component-entry.i expects an instance's storage to start
        field   source, 4               | the instance that calls are delegated to
        endrecord Link.size
