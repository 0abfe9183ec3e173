#pragma once

#include <map>
#include <stdexcept>
#include <string>

namespace hiddenherd {

template <class Record>
using Records = std::map<std::string, Record>;

// The record of this name, which lives as long as the records do. An unknown
// name is never given a default.
template <class Record>
const Record& lookup(const std::string& name, const Records<Record>& records) {
  const auto found = records.find(name);
  if (found == records.end())
    throw std::invalid_argument("unknown name: " + name);
  return found->second;
}

}  // namespace hiddenherd
