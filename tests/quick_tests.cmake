# Chooses the tests with the label `quick`, which CI also runs in the Debug build. With its sanitizers
# that build is up to a hundred times slower, so a quick test should take at most a few seconds there.

# A GoogleTest test is quick unless one of these patterns matches its name.
set(slow_tests
  # Tests with parameters, which repeat for every model or backend.
  */*
  # Searches and continuation, which spend their time in Eigen. test_quick_commands.py runs each of
  # these commands once.
  Control.* Curves* Cycles.* Equilibria.* KnownValues.* Lags.* Locate.* Poles.* ReleasedFiles.*
  Shifts* Units.* *.EveryKindOf* File.VerifyPassesEachKind* Time.PointsAre*
  # Large grids and long orbits.
  Basins.* Boundaries.* Delay.* Dimension.* Figure.* Range.* Statuses.* Driven.EachKnownOrbit*
  Memory.CountingRoots* Memory.GivesTheDirectSum* *.UnequalDevices* Resume.WorksOnAnotherBackend
  # Tests with many inputs, or with huge inputs.
  Damage.TheSecondReleases* Eigenvalues.MatchEigen* Lanes.EveryWidth* RandomModels.Compiled*
  Language.RefusesWhatPassesALimit* RandomNotations.*)
list(JOIN slow_tests : slow_tests)

# A pytest file is quick only if its name begins with test_quick_.
set(quick_scripts "(^|/)test_quick_")
