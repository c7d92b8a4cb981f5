include_directories(. ${CMAKE_CURRENT_BINARY_DIR})
add_compile_options(-Wno-missing-field-initializers)
pkg_check_modules(GEOX_CUNIT REQUIRED IMPORTED_TARGET cunit)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.c unit/${system_name}/*.c)
if(WIN32) # it reads from GeodSolve through a POSIX shell
  list(FILTER unit_sources EXCLUDE REGEX "/elliptic_test\\.c$")
endif()
if(NOT GEOX_WITH_GDAL)
  list(FILTER unit_sources EXCLUDE REGEX "/ogr_[a-z_]*\\.c$")
endif()
add_executable(geox-unit-tests ${unit_sources})
target_link_libraries(geox-unit-tests PRIVATE geox-objects PkgConfig::GEOX_CUNIT)
target_link_options(geox-unit-tests PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=gx_aligned_alloc)

set(suites ${unit_sources})
list(FILTER suites INCLUDE REGEX "_test\\.c$")
list(TRANSFORM suites REPLACE "^.*/(.*)_test\\.c$" "\\1")
foreach(suite ${suites})
  string(APPEND suite_list "SUITE(${suite})\n")
  add_test(NAME unit-${suite} COMMAND geox-unit-tests ${suite})
endforeach()
file(CONFIGURE OUTPUT suites.h CONTENT ${suite_list})
if(NOT GEOX_WITH_GDAL)
  return()
endif()
target_link_libraries(geox-unit-tests PRIVATE geox-ogr-objects)
if(WIN32) # tests/machines/windows runs the end-to-end tests
  add_executable(neighbour windows/neighbour.c)
  add_executable(convert windows/convert.c)
  target_link_libraries(convert PRIVATE PkgConfig::GEOX_GDAL)
  return()
endif()

# Debian installs GDAL's bindings for its own Python alone.
find_program(GEOX_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/e2e e2e/test_*.py)
foreach(module ${modules})
  string(REGEX REPLACE "^test_(.*)\\.py$" "e2e-\\1" name ${module})
  add_test(NAME ${name} COMMAND ${GEOX_PYTHON} -B -m unittest -v ${module} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT GEOX_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 400)
endforeach()
# The longest start first.
set_tests_properties(e2e-safety e2e-shards e2e-python e2e-install e2e-repair unit-index PROPERTIES COST 100)
# It compiles the libraries twice more, so ./dev runs it apart.
set_tests_properties(e2e-rebuilds PROPERTIES LABELS rebuilds)
# Reported as skipped where there is no outside data.
set_tests_properties(e2e-outside_data PROPERTIES SKIP_REGULAR_EXPRESSION "Ran 0 tests")

# So that the compiler and the linter see it; ./dev fuzz links it.
add_library(request-fuzzer OBJECT fuzz/request_fuzzer.c)

# Likewise; the tests that use it link it.
add_library(stop-probe OBJECT e2e/stop_probe.c)

# test_row_order.py preloads it.
add_library(other-maths MODULE e2e/other_maths.c)
target_compile_options(other-maths PRIVATE -fno-builtin -fvisibility=default)
target_link_libraries(other-maths PRIVATE m ${CMAKE_DL_LIBS})

add_subdirectory(e2e)
add_subdirectory(bench)
