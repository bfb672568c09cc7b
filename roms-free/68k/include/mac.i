| Everything a source file needs. Assemble with --register-prefix-optional and this folder on the include path.

        .arch   68000

        .include "macros.i"
        .include "resource-file.i"
        .include "toolbox.i"
        .include "sound.i"
        .include "components.i"
        .include "hardware.i"
