#pragma once

struct BbOpDesc_t;
extern "C" BbOpDesc_t* BbGetCurrentBod();
