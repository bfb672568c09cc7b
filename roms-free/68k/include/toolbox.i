| Traps, records and result codes of the Operating System and the Toolbox, under Inside Macintosh's names.

| Result codes
        .equ    noErr, 0
        .equ    unImpErr, -4
        .equ    controlErr, -17
        .equ    statusErr, -18
        .equ    readErr, -19
        .equ    openErr, -23
        .equ    abortErr, -27
        .equ    paramErr, -50
        .equ    memFullErr, -108

| A Boolean argument or result is the byte at the lower address of its word.
        .equ    FALSE, 0x0000
        .equ    TRUE, 0x0100

| Low memory
        .equ    UTableBase, 0x11C
        .equ    Ticks, 0x16A
        .equ    Lvl1DT, 0x192
        .equ    UnitNtryCnt, 0x1D2
        .equ    VIA, 0x1D4
        .equ    MemErr, 0x220
        .equ    SdVolume, 0x260
        .equ    SoundBase, 0x266
        .equ    JIODone, 0x8FC
        .equ    CurrentA5, 0x904
        .equ    ASCBase, 0xCC0          | not positive on a machine without the chip
        .equ    VIA2, 0xCEC
        .equ    Via2DT, 0xD70

| Flag bits of Operating System traps
        .equ    CLEAR, 0x200
        .equ    SYS, 0x400
        .equ    IMMED, 0x200
        .equ    ASYNC, 0x400

| Memory Manager
        deftrap _DisposePtr, 0xA01F
        deftrap _NewPtr, 0xA11E
        deftrap _NewHandle, 0xA122
        deftrap _DisposeHandle, 0xA023
        deftrap _SetHandleSize, 0xA024
        deftrap _GetHandleSize, 0xA025
        deftrap _RecoverHandle, 0xA128
        deftrap _HLock, 0xA029
        deftrap _HUnlock, 0xA02A
        deftrap _BlockMove, 0xA02E
        deftrap _HPurge, 0xA049
        deftrap _HNoPurge, 0xA04A
        deftrap _CompactMem, 0xA04C
        deftrap _MoveHHi, 0xA064
        deftrap _HGetState, 0xA069
        deftrap _HSetState, 0xA06A

| Resource Manager
        deftrap _DetachResource, 0xA992
        deftrap _OpenResFile, 0xA997
        deftrap _CloseResFile, 0xA99A
        deftrap _GetResource, 0xA9A0
        deftrap _ReleaseResource, 0xA9A3

| Device Manager
        deftrap _Open, 0xA000
        deftrap _Close, 0xA001
        deftrap _Read, 0xA002
        deftrap _Write, 0xA003
        deftrap _Control, 0xA004
        deftrap _Status, 0xA005
        deftrap _KillIO, 0xA006
        deftrap _DrvrInstall, 0xA03D
        deftrap _DrvrRemove, 0xA03E

| Tasks and time
        deftrap _VInstall, 0xA033
        deftrap _VRemove, 0xA034
        deftrap _Delay, 0xA03B
        deftrap _InsTime, 0xA058
        deftrap _InsXTime, 0xA458
        deftrap _RmvTime, 0xA059
        deftrap _PrimeTime, 0xA05A
        deftrap _DTInstall, 0xA082
        deftrap _Microseconds, 0xA193
        deftrap _TickCount, 0xA975

| The rest
        deftrap _Gestalt, 0xA1AD
        deftrap _GetOSTrapAddress, 0xA346
        deftrap _GetToolTrapAddress, 0xA746
        .equ    Unimplemented, 0xA89F
        deftrap _DrawString, 0xA884
        deftrap _ExitToShell, 0xA9F4

        record                          | the start of every queue element
        field   qLink, 4
        field   qType, 2
        endrecord QElem.size

        .equ    vType, 1
        .equ    dtQType, 7

        record  QElem.size
        field   vblAddr, 4
        field   vblCount, 2
        field   vblPhase, 2
        endrecord VBLTask.size

        record  QElem.size
        field   tmAddr, 4
        field   tmCount, 4
        field   tmWakeUp, 4
        field   tmReserved, 4
        endrecord TMTask.size

        record  QElem.size
        field   dtFlags, 2
        field   dtAddr, 4
        field   dtParam, 4
        field   dtReserved, 4
        endrecord DeferredTask.size

        record  QElem.size
        field   ioTrap, 2
        field   ioCmdAddr, 4
        field   ioCompletion, 4
        field   ioResult, 2
        field   ioNamePtr, 4
        field   ioVRefNum, 2
        field   ioRefNum, 2
        field   ioVersNum, 1
        field   ioPermssn, 1
        field   ioMisc, 4
        field   ioBuffer, 4
        field   ioReqCount, 4
        field   ioActCount, 4
        field   ioPosMode, 2
        field   ioPosOffset, 4
        endrecord IOParam.size

        record  ioRefNum + 2
        field   csCode, 2
        field   csParam, 22
        endrecord CntrlParam.size

        .equ    noQueueBit, 9           | in ioTrap
        .equ    asyncTrpBit, 10
        .equ    killCode, 1

        record
        field   dCtlDriver, 4
        field   dCtlFlags, 2
        field   dCtlQFlags, 2
        field   dCtlQHead, 4
        field   dCtlQTail, 4
        field   dCtlPosition, 4
        field   dCtlStorage, 4
        field   dCtlRefNum, 2
        field   dCtlCurTicks, 4
        field   dCtlWindow, 4
        field   dCtlDelay, 2
        field   dCtlEMask, 2
        field   dCtlMenu, 2
        endrecord DCtlEntry.size

        .equ    dReadEnable, 0x0100
        .equ    dWritEnable, 0x0200
        .equ    dCtlEnable, 0x0400
        .equ    dStatEnable, 0x0800
        .equ    dNeedLock, 0x4000
