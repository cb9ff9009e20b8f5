"""The properties that compiled code can give, and their places in a row of values."""

SCALARS = (
    "T", "P", "VF", "Z", "rho", "rho_mass", "H", "S", "Cp", "Cv", "speed_of_sound", "speed_of_sound_mass",
    "Joule_Thomson", "mu", "k", "V", "U", "MW",
    "equilibrium_Cp", "equilibrium_Joule_Thomson", "equilibrium_speed_of_sound_mass",
    "H_mass", "S_mass", "U_mass", "Cp_mass", "Cv_mass", "V_mass", "rho_g", "rho_mass_g", "rho_l", "rho_mass_l",
    "sigma",
)  # fmt: skip
T_ROW, P_ROW, VF, Z, RHO, RHO_MASS, H, S, CP, CV, SPEED, SPEED_MASS, JOULE_THOMSON, MU, K, V, U, MW = range(18)
FREE_CP, FREE_JOULE_THOMSON, FREE_SPEED, H_MASS, S_MASS, U_MASS, CP_MASS, CV_MASS, V_MASS = range(18, 27)
RHO_G, RHO_MASS_G, RHO_L, RHO_MASS_L, SIGMA = range(27, len(SCALARS))  # NaN where there is no such phase, or interface
DV_DT, DV_DP, VALUES_SIZE = range(len(SCALARS), len(SCALARS) + 3)  # a phase's values hold these too
