export const EYE = "C 0,0,-5 0,0,1 40\n";
/** Options for both integrators. */
export const BOTH = [{}, { gi: true, antialiasing: 63, width: 31, height: 31 }];
