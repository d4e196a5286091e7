// Blue and orange stay apart under the common kinds of colour blindness. web/styles/page.css has the same two.
export const BLUE = "#1f5c99";
export const ORANGE = "#d9731a";
export const INK = "#1b2733";
export const MUTED = "#566573";
export const RULE = "#cfd7df";
export const LAND = "#f3f5f7";
export const RED = "#a3321f";
export const GREY = "#a9b4bf";
