/* Added to Arduino's linker script, which would let the image fill the flash. See flash_map.h. */
ASSERT(LOADADDR(.data) + SIZEOF(.data) <= 0x96000,
       "The image would reach the workout log. It may take 536 KiB: use a smaller model.")
