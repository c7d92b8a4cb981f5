/* Points against lines: where they meet or pass, or else the line that is nearest to each. */
#ifndef GX_POINT_QUESTIONS_H
#define GX_POINT_QUESTIONS_H

#include "ogr/questions/question.h"

/* It takes the plain search's place if an input holds points. */
extern const gx_question GX_POINT_SEARCH;
extern const gx_question GX_NEAREST;

#endif
