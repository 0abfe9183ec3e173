#pragma once

#include <string>

#include "observation/model.h"

namespace hiddenherd {

// The model that R knows by these names. Throws if there is none.
Model find_model(const std::string& observation = "truncated",
                 const std::string& family = "poisson");

}  // namespace hiddenherd
