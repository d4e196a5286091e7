// The numbers that were found by measuring. They change how long a solve takes, and never whether its answer is right.

// What counts as near and far

/** Prices that misplace more than this share of the mass are set afresh: a column's, or a warm or tied start's. */
export const WILD_ERROR = 0.7;
/** Beyond this they are too far off to build on. A drop of the floor, or the routes that a step misses, may add as much. */
export const USEFUL_ERROR = 0.1;
/** Below this the used routes are about known: a rough stage ends, the list is cut to fit them, and a tenth of it keeps a factor. */
export const SETTLED_ERROR = 0.02;
/** With fewer spare routes a line than this, a plan is nearly a tree: it falls into islands, and pivots can take over. */
export const THIN_PLAN: f64 = 4;
/** With more routes a line than this, it is thick. */
export const THICK_PLAN: f64 = 30;
/** Of the floor and the true congestion, or of raised routes and the rest, one is slight below this share of the other. */
export const SLIGHT_SHARE = 0.1;
/** How many times finer each grid of segments, and each ramp, is than the last. */
export const REFINEMENT: f64 = 8;
/** With this few columns, a row may as well read them all, and a table may hold every pair of them. */
export const FEW_COLUMNS = 64;

// Which method leads

/** How many rows a survey or a measure of scales reads. */
export const SAMPLED_ROWS = 9;
/** Pivots slow down as the tree grows. Beyond this many columns, Newton's method finds first prices sooner. */
export const MOST_COLUMNS_TO_PIVOT = 8000;
/** A row has many ties if more routes than this are its cheapest, or stay in use however low the floor. */
export const MANY_TIES = 8;
/** Where the floor would have to fall this many times, the linear problem's prices are the quicker start. */
export const SLIGHT_CONGESTION = 100;
/** Pivots move people one by one. They beat rounding if a real row uses this many routes, times its people squared. */
export const SCATTERED: f64 = 4;
/** A step of this many margins is a leap between tiers of costs. */
export const LEAP: f64 = 30;
/** Roundings that leave a column off by more than this many times the root of their number show ties. */
export const TIED_DRIFT = 0.6;
/** Where routes outnumber people, near ties drift too, and only this much counts. */
export const FAR_DRIFT = 1.8;
/** With this share of tied routes no ramp would part them. A search for a path gets lost among far fewer. */
export const MOSTLY_TIED = 0.6;

// Whole numbers

/** With more people a line than this, a slight error of the prices is worth too many of them to move one by one. */
export const VAST_MASS = 1000;
/** A plan that is to be rounded may miss a column by this many people, times the root of the flows that it will round. */
export const ROUNDED_GOAL = 0.01;
/** How much of what a column is owed counts toward rounding a flow up. Among ties, the choice costs nothing. */
export const CARRY = 0.01;
export const TIED_CARRY = 0.2;
/** A ramp is solved until it misses a column by this many people. */
export const RAMP_PEOPLE = 0.2;

// Samples and first prices

/** Below this many routes, a sample saves nothing. */
export const SMALLEST_TO_SAMPLE = 6000;
/** One line in this many is drawn; of a tall problem, one row in `TALL_SAMPLE_RATIO` and every column. */
export const SAMPLE_RATIO = 4;
export const TALL_SAMPLE_RATIO = 6;
/** A region is faint below this share of the mean mass. With this share of such regions, lines are drawn by count. */
export const FAINT = 0.05;
export const FAINT_SHARE = 0.25;
/** From nothing, the first floor spreads a row over about this many routes. */
export const FIRST_SPREAD = 14;
/** Between many points, a row's floor is raised until it uses this many routes. */
export const LEAST_SPREAD = 9;
/** A dense sample that takes more steps than this was misled by its own sample. */
export const USUAL_STEPS = 4;
/** A sample's plan is thinned to this many spare routes a line. */
export const SAMPLE_SPARE: f64 = 3;
/** A first plan without congestion, or a broad one without room, must be kept small. Its floor is this far below the sample's. */
export const BROAD_THINNING: f64 = 3;
/** Where a sample took many steps, prices have far to go, and a thicker plan lets them move further in each. */
export const MOST_SAMPLE_SPARE: f64 = 10;

// Continuation

/** While steps move prices by this many margins, in a tall problem, a chain or among capacities, a stage goes on to this share of its goal. */
export const TRAVELLING = 0.1;
export const CLOSER_GOAL = 0.01;
/** Pivots mend local errors of smooth prices cheaply, but not a slope across the map. So the plan stays this thick, and meets this share of the goal. */
export const SMOOTH_PLAN: f64 = 10;
export const SMOOTH_GOAL = 0.15;
/** While gains exceed this share of the longest trip, a plan that gets no thinner is not taken to be tied. */
export const DROWNING = 0.3;
/** What the floor is divided by: at first and while thinning, at least, and at most. The last also bounds a raise. */
export const FLOOR_RATIO = 3.5;
export const LEAST_FLOOR_RATIO = 2.4;
export const MOST_FLOOR_RATIO: f64 = 30;
/** A stage that keeps this share of the free routes has stopped thinning the plan. */
export const NO_THINNER = 0.9;
/** Moving the anchors is enough while the flow that leaves them falls to this share each time. */
export const ANCHOR_CONTRACTION = 0.03;

// Newton's method

/** A problem is broad if its columns lie this many times wider than 1,000 in a plane. */
export const BROAD = 1.5;
/** Its plan is a chain, as along a curve, if it takes this many routes to cross for each such width. A plane takes 20. */
export const CHAIN: f64 = 35;
/** A sweep pays if it leaves at most this share of the error. */
export const PAYING_SWEEP = 0.3;
/** Far from the answer the used routes will change anyway, so a linear solve may leave this share of the error. */
export const ROUGHEST_SOLVE = 0.2;
/** Above this error, slopes are taken over this many times the change of gain that would mend a typical column. */
export const BLURRED_ERROR = 0.01;
export const BLUR: f64 = 4;
/** A tall problem's matrix is written out unless its plan is thick, if factoring it takes this many steps for each route. */
export const STEPS_PER_ROUTE: f64 = 200;
/** A column is flooded if its load is too high by this many times its demand, and the mean demand. */
export const FLOODED_LOAD: f64 = 3;
/** After this many steps with little gain, the floor is raised. */
export const LOST_STEPS = 7;
/** After this many, if the list is near its limit, the simplex method takes over. */
export const CRAMPED_STEPS = 2;
/** After this many steps on one goal, a plan is sought by maximum flow; if one surely exists, after twice as many or never. */
export const SUSPECT_STEPS = 30;
/** A route is stiff if it weighs this many times all the free routes of its column. */
export const STIFF = 16;
/** A route whose weight is below this share of the greatest yields too little to hold an island in place. */
export const WEAK_LINK = 1e-3;

// The candidate list

/** A line's margin is at least this share of the gain of its free routes. */
export const MARGIN_PER_GAIN = 0.35;
/** Without congestion, the list's limit for each group and place. A route takes about 80 bytes in all. */
export const ROUTES_PER_LINE: f64 = 14;
/** A row with fewer idle candidates than this, in a square problem, has its margin widened. */
export const FEW_IDLE: f64 = 8;
/** A problem with no more routes than this lists them all, as that costs its steps less than probes and scans would. */
export const TINY_PROBLEM = 500;
/** The first margin shrinks once a row is expected to use more routes than this; between points, whose scans cost more, twice this. */
export const CLOSE_ROUTES: f64 = 30;
/** Some rows of a plan use several times the mean number of routes, and a scan should not cut those short. */
export const QUOTA_PER_ROUTE = 8;
/** A scan is due once the routes off the list would add this share to the error. */
export const TOLERATED_MISS = 0.5;

// The simplex method

/** How many new routes a row may put on the shortlist in a round: one less for a matrix without congestion, under half if tall. */
export const NEW_ARCS: f64 = 3;
/** The shortlist's length for each column. Gathered at good prices it is a fifth of that, or twice with congestion. */
export const SHORTLIST_PER_COLUMN: f64 = 12;
/** An idle route stays on it this many rounds; one that leaves the tree, first this many however far off. */
export const TRIAL_ROUNDS = 3;
export const EARNED_ROUNDS = 6;
/** Gathering drops a route only for its age, until the shortlist is this many times that long. */
export const MOST_REMEMBERED: f64 = 4;
/** The first penalty over the scale of the prices, where those are near the best, and rough. A high one builds big trees. */
export const NEAR_PENALTY = 0.1;
export const ROUGH_PENALTY: f64 = 4;
/** The same with few routes, which give no sample. */
export const HASTY_PENALTY: f64 = 6;
/** The same, times the columns, where few routes may leave people unserved: one below the cost of that moves nobody. */
export const UNSERVED_PENALTY: f64 = 30000;
/** The same where flows are given, which a lower one would undo. */
export const HOLDING_PENALTY: f64 = 3000;
/** How many times itself the penalty grows by in a round. Slow growth keeps the prices near the best. */
export const PENALTY_GROWTH: f64 = 6;
/** Narrow segments are divided by what gives about this many pivots a line, which then cost as much as reading the rows. */
export const NARROW_PIVOTS = 1.5;
/** A pivot tries to stride if its gain would pay for half this many segments of the route that blocks it. */
export const STRIDE: f64 = 32;
/** Segments are too narrow once a round takes this many pivots for each line and congested route. */
export const PIVOT_PATIENCE: f64 = 30;
/** A sample gets up to this many rounds, as one left unbalanced costs the next far more. */
export const SAMPLE_ROUNDS = 30;
/** It ends at this many pivots a column, or four times that between points. Along a chain, a round with a few more may still leave prices far off. */
export const SAMPLE_PIVOTS = 0.125;
/** Its segments are this share of a line's mass. */
export const SAMPLE_SEGMENTS = 0.06;
