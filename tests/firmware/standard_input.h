// For the programs that tests drive with words on standard input.
#pragma once

#include <iostream>

template <typename T>
T next() {
  T value = {};
  std::cin >> value;
  return value;
}
