"""The options that state a fault model, with their help. Each is an argument of its `asked`."""

HELP = {
    "correct": "Flipped bits, anywhere in the word, that are put right. 1 is SEC, and 2 is DEC.",
    "detect": "So many flipped bits never give wrong data unnoticed. The default is one more than "
    "are corrected, or just as many if a burst, symbol or shape is corrected.",
    "adjacent": "Also correct 2, or up to 3, adjacent errors.",
    "burst": "Correct any errors within so many neighbouring cells.",
    "symbol_bits": "The cells of a symbol, such as 4 for a x4 chip. The first begins at cell 0.",
    "correct_symbols": "Correct any errors within so many symbols: 1 survives a failed chip.",
    "detect_symbols": "Correct or flag any errors within so many symbols.",
    "correct_shapes": "Correct these patterns, such as 101,1001, at every place in the word.",
    "detect_shapes": "Correct or flag these patterns at every place in the word.",
}
