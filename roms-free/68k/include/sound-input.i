| The Sound Input Manager, as a driver sees it.

        .equ    siInvalidCompression, -223
        .equ    siInvalidSampleRate, -225
        .equ    siInvalidSampleSize, -226
        .equ    siDeviceBusyErr, -227
        .equ    siUnknownQuality, -232

        .equ    gestaltSoundIOMgrPresent, 3
        .equ    siDeviceIsConnected, 1

| The csCode of a request that has a selector in csParam, and where its data lies
        .equ    siSelectorCode, 2
        .equ    csData, csParam + 4

        ostype  siGoodQuality, "good"
        ostype  siBetterQuality, "betr"
        ostype  siBestQuality, "best"
        ostype  siNotCompressed, "NONE"

        defselector _SPBSignInDevice, 0xA800, 0x030C0014
        defselector _SPBSignOutDevice, 0xA800, 0x01100014
