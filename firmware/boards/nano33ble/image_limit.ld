/* Added to Arduino's linker script, which would let the image fill the flash. See flash_map.h. */
ASSERT(LOADADDR(.data) + SIZEOF(.data) <= 0xA6000,
       "The image would reach the workout log. It may take 600 KiB: use a smaller model.")
