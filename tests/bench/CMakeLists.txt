add_executable(paper-figures paper_figures.c)
target_link_libraries(paper-figures PRIVATE geox-objects)

add_executable(read-floor read_floor.c)
target_link_libraries(read-floor PRIVATE PkgConfig::GEOX_GDAL)

option(GEOX_BUILD_PEER "Build the S2 program that the benchmark compares with" OFF)
if(GEOX_BUILD_PEER)
  enable_language(CXX)
  pkg_check_modules(GEOX_ABSL REQUIRED IMPORTED_TARGET absl_flat_hash_set absl_btree absl_strings absl_synchronization)
  add_executable(s2-peer s2_peer.cc)
  target_compile_features(s2-peer PRIVATE cxx_std_17)
  target_link_libraries(s2-peer PRIVATE PkgConfig::GEOX_GDAL s2 PkgConfig::GEOX_ABSL)
endif()
