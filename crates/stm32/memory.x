/* The budgets are 128 KiB of flash and 64 KiB of RAM. The link fails if the image passes the first,
   or its variables pass 8 KiB; the tests measure the stack, which holds the controller. */
MEMORY
{
  /* Sector 0 holds under 1K of vectors. Sectors 1 and 2, which erase quickest, are left for the
     settings. Code starts after them, 48K in. */
  FLASH : ORIGIN = 0x08000000, LENGTH = 48K + 127K

  /* The stack lies below the variables, so that it overflows into a fault and not into them. It
     gets the RAM that nothing else wants, as a margin over its budget. */
  STACK : ORIGIN = 0x20000000, LENGTH = 112K
  RAM   : ORIGIN = 0x2001C000, LENGTH = 8K
}

_stext = 0x0800C000;
_stack_end = ORIGIN(STACK);
_stack_start = ORIGIN(STACK) + LENGTH(STACK);
