/* Lists of words, as they are shown to users. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

/* The place of `word` among words that are parted by ", ", or -1. */
int find_word(const char *words, const char *word);

#endif
