add_compile_options(${source_warnings})

add_library(geox-command-line STATIC common/numbers.c common/options.c)
target_link_libraries(geox-command-line PUBLIC m)

function(geox_program name library)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.c)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE geox-command-line ${library})
endfunction()

geox_program(geox-intersect geox)
if(GEOX_WITH_GDAL)
  geox_program(geox-crossings geox-ogr)
endif()
