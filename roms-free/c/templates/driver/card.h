/* macsnd's input card (drivers.md in its manual), as a source of 8-bit mono blocks. */
#include "macsnd.h"

#define BLOCK 1024

Boolean cardIsFitted(void);
/* `rate` is 0 for 22 kHz and 1 for 11 kHz. `ready` is called at interrupt level 1, and must call readCard. */
void startCard(int rate, void (*ready)(void));
void stopCard(void);
/* Takes a block, and returns its peak from 0 to 255. */
UInt8 readCard(UInt32 block[BLOCK / 4]);
