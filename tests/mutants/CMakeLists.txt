# The tests have teeth: with a flaw in the product, they must fail. One program holds every flaw,
# and $FLAW picks one, so a mutant costs no build and the slow kernels are compiled once.
#
# For another subject, add its small sources and their renamings to sound_parts, a file of wrappers
# like rounding.cc and its tests' objects to mutant_tests, and a line for each flaw below.
set(wrapped entropy/huffman.cc proof/bounds.cc rounding/decide.cc rounding/tables.cc)
list(JOIN wrapped "|" wrapped_pattern)
list(TRANSFORM wrapped PREPEND "${PROJECT_SOURCE_DIR}/kernels/")
add_library(sound_parts OBJECT ${wrapped})
target_include_directories(sound_parts PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(sound_parts PRIVATE exactdct_highway)
target_compile_definitions(sound_parts PRIVATE
  kBounds=kSoundBounds MakeTables=SoundMakeTables CompareExactly=SoundCompareExactly
  OptimalTable=SoundOptimalTable)

add_executable(mutant_tests entropy.cc rounding.cc scans.cc
  "$<FILTER:$<TARGET_OBJECTS:exactdct_kernels>,EXCLUDE,/(${wrapped_pattern})>"
  $<TARGET_OBJECTS:exactdct_plans> $<TARGET_OBJECTS:exactdct>
  $<TARGET_OBJECTS:exactdct_hook> $<TARGET_OBJECTS:exactdct_jpeg>)
# The entropy kernels are too slow to compile again under other names, so the linker redirects these.
target_link_options(mutant_tests PRIVATE LINKER:--wrap=_ZN8exactdct16EntropyKernelForENS_6TargetE
                                         LINKER:--wrap=_ZN8exactdct10ScanWriter5BeginERNS_10StripeBitsEb)
target_link_libraries(mutant_tests PRIVATE sound_parts exactness_objects inner_objects entropy_objects
                                           test_support GTest::gtest_main OpenMP::OpenMP_CXX)

# With `flaw`, the tests that match `filter` must fail with `complaint`. A fourth argument ends the
# name, for a flaw that other tests must find too.
function(add_mutant flaw filter complaint)
  set(name mutant_${flaw}${ARGN})
  add_test(NAME ${name} COMMAND mutant_tests --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT FLAW=${flaw}
                                          PASS_REGULAR_EXPRESSION "${complaint}")
endfunction()

add_mutant(zero_bounds Exactness.HardCases "misrounded: block")
add_mutant(zero_refined_bounds Exactness.HardCases "misrounded: block")
add_mutant(double_decision Exactness.HardCases "misrounded: block")
add_mutant(rationals_without_quarter Exactness.Dc* "misrounded: block")
add_mutant(half_margin Windows.HoldTheTrueValueForShiftAdd "outside its window")
add_mutant(one_sided_window Windows.HoldTheTrueValueForMultiply "outside its window")
add_mutant(short_margin Windows.HaveRoom* "too narrow: slot")
add_mutant(leaders_window Windows.Hold* "misjudged")
add_mutant(screen_without_error Screen/*.Passes*/0 "called zero")
add_mutant(long_zero_limit Screen/*.Limits*/0 "too high")

add_mutant(dead_zone_for_dc DeadZone.Rationals* "coefficient 0 is 0")
add_mutant(early_change_of_scale DeadZone.Rationals* "misrounded: block")
add_mutant(late_change_of_scale DeadZone.Rationals* "misrounded: block")
add_mutant(wide_dead_zone DeadZone.Hard* "misrounded: block")
add_mutant(decision_in_halves DeadZone.Hard* "misrounded: block")
add_mutant(screen_without_dead_zone Screen/*.Limits*/1 "too low")
foreach(flaw zero_refined_bounds double_decision)
  add_mutant(${flaw} DeadZone.Hard* ", dead zone" _in_dead_zone)
endforeach()
add_mutant(rationals_without_quarter DeadZone.Rationals* ", dead zone" _in_dead_zone)
add_mutant(screen_without_error Screen/*.Passes*/1 "called zero" _in_dead_zone)
add_mutant(long_zero_limit Screen/*.Limits*/1 "too high" _in_dead_zone)

# The row-parallel kernel's. A plane is tried first, so "a call" shows that the batch kernel passed.
function(add_mutant_by_lane flaw filter complaint)
  add_mutant(${flaw} ${filter} "${complaint}" _by_lane)
  set_property(TEST mutant_${flaw}_by_lane APPEND PROPERTY ENVIRONMENT BY_LANE=1)
endfunction()

foreach(flaw zero_bounds ties_upward)
  add_mutant_by_lane(${flaw} Exactness.HardCases " a call, ")
endforeach()
foreach(flaw long_nudge nudge_downward)
  add_mutant_by_lane(${flaw} Exactness.Dc* " a call, ")
endforeach()
foreach(flaw dead_zone_for_dc early_change_of_scale late_change_of_scale)
  add_mutant_by_lane(${flaw} DeadZone.Rationals* " a call, ")
endforeach()
add_mutant_by_lane(wide_dead_zone DeadZone.Hard* " a call, ")
add_mutant_by_lane(one_sided_window Windows.ByLane*Multiply "outside its window")
add_mutant_by_lane(short_margin Windows.HaveRoom* "too narrow: slot")
add_mutant_by_lane(leaders_window Windows.ByLane* "misjudged")

add_mutant(ties_to_the_smaller_value OptimalTables.* "not libjpeg's table")

add_mutant(eob_run_one_short Scans.HoldRunsOfEmptyBlocks* "not libjpeg's file")
add_mutant(eob_run_closed_a_bit_early Scans.CloseARun* "not libjpeg's file")
add_mutant(padded_stripes Scans.HoldDenseFfBytes "not libjpeg's file")
add_mutant(unstuffed_joint Scans.HoldDenseFfBytes "not libjpeg's file")
add_mutant(forgetful_writer Scans.HoldDenseFfBytes "not libjpeg's file")

# With no flaw the same program passes, so those failures are the flaws' doing.
add_test(NAME mutant_none COMMAND mutant_tests
  --gtest_filter=Exactness.HardCases:Exactness.Dc*:DeadZone.*:Windows.*:Screen*:OptimalTables.*)
add_test(NAME mutant_none_in_scans COMMAND mutant_tests
  --gtest_filter=Scans.HoldRunsOfEmptyBlocks*:Scans.CloseARun*:Scans.HoldDenseFfBytes)
