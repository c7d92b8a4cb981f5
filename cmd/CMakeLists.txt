add_compile_options(${source_warnings})

add_library(geox-command-line STATIC common/options.c)
target_link_libraries(geox-command-line PUBLIC geox-system m)

function(geox_install_help name)
  install(FILES ../man/${name}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${name})
endfunction()

function(geox_program name library)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.c)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE geox-command-line ${library})
  install(TARGETS ${name})
  geox_install_help(${name})
endfunction()

geox_program(geox-intersect geox)
if(GEOX_WITH_GDAL)
  geox_program(geox-crossings geox-ogr)

  # The script finds its companion by one relative path, in the build tree and once installed.
  file(RELATIVE_PATH bin_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
  configure_file(geox-shards/geox-shards.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/geox-shards @ONLY)
  configure_file(geox-shards/shard.sbatch ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${bin_to_data}/geox/shard.sbatch COPYONLY)
  install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/geox-shards TYPE BIN)
  install(PROGRAMS geox-shards/shard.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/geox)
  geox_install_help(geox-shards)
endif()
