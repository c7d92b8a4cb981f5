add_compile_options(${source_warnings})

# NAME-objects lets tests reach what the shared library NAME hides.
function(geox_library name export_name)
  list(TRANSFORM ARGN APPEND /*.c OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name}-objects OBJECT ${sources})
  add_library(${name} SHARED)
  add_library(geox::${export_name} ALIAS ${name})
  target_link_libraries(${name} PRIVATE ${name}-objects)
  target_include_directories(${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                                           EXPORT_NAME ${export_name})
endfunction()

geox_library(geox geox geodesic crossings)
target_link_libraries(geox-objects PUBLIC PkgConfig::GEOX_PROJ Threads::Threads m)

if(GEOX_WITH_GDAL)
  geox_library(geox-ogr ogr ogr)
  target_link_libraries(geox-ogr-objects PUBLIC PkgConfig::GEOX_GDAL PkgConfig::GEOX_PROJ Threads::Threads m)
  target_link_libraries(geox-ogr PUBLIC geox)
endif()
