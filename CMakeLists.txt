cmake_minimum_required(VERSION 3.18)
project(fibrowave VERSION 1.2.0 LANGUAGES CXX
        DESCRIPTION "Action potentials in atrial tissue with myocyte-fibroblast coupling")

option(FIBROWAVE_TESTS "Build the tests (needs doctest)" OFF)
option(FIBROWAVE_THREADS "Use std::thread" ON)
option(FIBROWAVE_SHARED "Build the shared library with the C interface" ON)
option(FIBROWAVE_STANDARD_ONLY "Reach the system through the standard library alone" OFF)
option(FIBROWAVE_WERROR "Treat warnings as errors" OFF)
set(FIBROWAVE_UNITY folder CACHE STRING
    "What to compile as one unit: OFF, each folder, or each target (the quickest on one core)")
set(FIBROWAVE_TEST_FILES . CACHE STRING "A regular expression for the files of tests to build")
if(MSVC)
  set(hot /O2)
  set(cold /O1)
  # These replace the flags of Debug, which is MSVC's default and cannot be combined with /O2.
  string(REGEX REPLACE "/RTC1|/Od|/Ob0" "" CMAKE_CXX_FLAGS_DEBUG "${CMAKE_CXX_FLAGS_DEBUG}")
else()
  set(hot -O3)
  set(cold -O1)
  # A cell's equations are long chains of dependent operations, which GCC interleaves only if asked.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND hot -fschedule-insns -fsched-pressure)
    list(APPEND hot -fno-tree-loop-distribute-patterns)  # A short copy is quicker than a call.
  endif()
endif()
set(FIBROWAVE_HOT_FLAGS "${hot}" CACHE STRING "Optimisation of the core")
set(FIBROWAVE_COLD_FLAGS ${cold} CACHE STRING "Optimisation of the rest, where build time matters more")
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD MATCHES "^(98|11|14)$")
  set(CMAKE_CXX_STANDARD 17)
endif()

# The sources refuse most of these too, but cannot see a flag that only reaches the linker.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${CMAKE_EXE_LINKER_FLAGS}"
   MATCHES "-Ofast|-ffast-math|-funsafe-math-optimizations|[-/]fp:fast|[-/]fp:contract")
  message(FATAL_ERROR "fibrowave refuses fast-math: remove ${CMAKE_MATCH_0} from the flags")
endif()

# Settings of every target of ours. The floating-point flags change no value: they forbid fused
# multiply-add, and let loops with sqrt or ?: vectorise.
function(fibrowave_target name optimisation)
  target_compile_features(${name} PUBLIC cxx_std_17)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  if(FIBROWAVE_UNITY)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
  if(MSVC)
    # Before Visual Studio 2022, /fp:precise may fuse.
    if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
      set(arithmetic /fp:precise /clang:-ffp-contract=off)
    elseif(MSVC_VERSION LESS 1930)
      set(arithmetic /fp:strict)
    else()
      set(arithmetic /fp:precise)
    endif()
    target_compile_options(${name} PRIVATE ${optimisation} ${arithmetic} /utf-8 /permissive- /bigobj)
    target_compile_definitions(${name} PRIVATE _CRT_SECURE_NO_WARNINGS)
  elseif(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${name} PRIVATE ${optimisation} -ffp-contract=off -fno-math-errno
      -fno-trapping-math -Wall -Wextra -Wpedantic $<$<BOOL:${FIBROWAVE_WERROR}>:-Werror>)
  endif()
  if(MINGW)
    target_compile_options(${name} PRIVATE -Wa,-mbig-obj)  # As /bigobj: a unit has many sections.
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION MATCHES "^14[.]")
    target_compile_options(${name} PRIVATE -U__cpp_if_consteval)  # src/numerics/simd.hpp says why.
  endif()
  if(NOT FIBROWAVE_THREADS)
    target_compile_definitions(${name} PRIVATE FIBROWAVE_NO_THREADS)
  endif()
  if(FIBROWAVE_STANDARD_ONLY)
    target_compile_definitions(${name} PRIVATE FIBROWAVE_STANDARD_ONLY)
  endif()
  # The shared library is linked from the same objects as the program. Hidden symbols are reached as
  # directly as in a program, so this costs no speed.
  if(FIBROWAVE_SHARED AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                          CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  endif()
endfunction()

# Sets `result` to the sources below the given folders, and puts each in its unity group.
function(fibrowave_sources result)
  set(all)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
    foreach(file ${files})
      get_filename_component(group ${file} DIRECTORY)
      get_filename_component(group ${group} NAME)
      if(FIBROWAVE_UNITY STREQUAL "target")
        set(group all)
      endif()
      set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    list(APPEND all ${files})
  endforeach()
  set(${result} ${all} PARENT_SCOPE)
endfunction()

# The embeddable core: no files, no printing.
fibrowave_sources(core src/numerics src/cell src/medium src/tuned src/solver
                  src/measure src/theory src/library)
add_library(fibrowave_core STATIC ${core})
add_library(fibrowave::fibrowave ALIAS fibrowave_core)
set_target_properties(fibrowave_core PROPERTIES OUTPUT_NAME fibrowave EXPORT_NAME fibrowave)
fibrowave_target(fibrowave_core "${FIBROWAVE_HOT_FLAGS}")
target_include_directories(fibrowave_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
if(FIBROWAVE_THREADS)
  find_package(Threads REQUIRED)
  target_link_libraries(fibrowave_core PUBLIC Threads::Threads)
endif()

# Through add_subdirectory, a project gets the library and nothing else.
if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  return()
endif()

fibrowave_sources(app src/platform src/formats src/plot src/settings src/run src/study src/compare
                  src/verify src/paper src/cli)
list(FILTER app EXCLUDE REGEX "/cli/main.cpp$")
# Every build packs data/ and reference/ anew, and finds that copy before the committed one. The
# file that includes it is compiled apart, so that a change of data rebuilds little.
set(shipped ${PROJECT_BINARY_DIR}/generated/formats/shipped_files.inc)
add_custom_target(fibrowave_data BYPRODUCTS ${shipped}
                  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${shipped} -P ${PROJECT_SOURCE_DIR}/cmake/ship.cmake)
set_source_files_properties(src/formats/shipped.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(fibrowave_app STATIC ${app})
add_dependencies(fibrowave_app fibrowave_data)
target_include_directories(fibrowave_app PRIVATE ${PROJECT_BINARY_DIR}/generated)
fibrowave_target(fibrowave_app "${FIBROWAVE_COLD_FLAGS}")
target_link_libraries(fibrowave_app PUBLIC fibrowave_core)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 9)
  target_link_libraries(fibrowave_app PUBLIC stdc++fs)
endif()

add_executable(fibrowave src/cli/main.cpp)
fibrowave_target(fibrowave "${FIBROWAVE_COLD_FLAGS}")
target_link_libraries(fibrowave PRIVATE fibrowave_app)

fibrowave_sources(c_api src/c_api)
if(FIBROWAVE_SHARED)
  add_library(fibrowave_c SHARED ${c_api})
  fibrowave_target(fibrowave_c "${FIBROWAVE_COLD_FLAGS}")
  target_compile_definitions(fibrowave_c PRIVATE FIBROWAVE_BUILDING_C)
  target_link_libraries(fibrowave_c PRIVATE fibrowave_app)
  # C has no use for a C++ standard.
  set_target_properties(fibrowave_c PROPERTIES EXPORT_NAME c INTERFACE_COMPILE_FEATURES ""
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  if(CMAKE_SYSTEM_NAME MATCHES "Linux|BSD")
    # The standard library's templates would otherwise be exported too.
    target_link_options(fibrowave_c PRIVATE -Wl,--no-undefined
                        -Wl,--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
endif()

set(CPACK_INSTALL_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/minimal.cmake)
include(cmake/package.cmake)

fibrowave_sources(bench tests/bench)
if(bench)
  add_executable(fibrowave_bench EXCLUDE_FROM_ALL ${bench})
  fibrowave_target(fibrowave_bench -O1)
  target_compile_definitions(fibrowave_bench PRIVATE FIBROWAVE_PROGRAM="$<TARGET_FILE:fibrowave>")
  target_link_libraries(fibrowave_bench PRIVATE fibrowave_app)
  add_dependencies(fibrowave_bench fibrowave)
endif()

if(FIBROWAVE_TESTS)
  include(cmake/doctest.cmake)
  fibrowave_sources(tests tests)
  list(FILTER tests EXCLUDE REGEX "/tests/(bench|fuzz)/[^/]*$")
  list(FILTER tests INCLUDE REGEX "/tests/main.cpp$|${FIBROWAVE_TEST_FILES}")
  set_source_files_properties(tests/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  add_executable(fibrowave_tests ${tests} ${c_api})
  fibrowave_target(fibrowave_tests -O0)
  target_include_directories(fibrowave_tests PRIVATE tests)
  target_include_directories(fibrowave_tests SYSTEM PRIVATE ${DOCTEST_INCLUDE})
  target_compile_definitions(fibrowave_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS FIBROWAVE_BUILDING_C
    FIBROWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" FIBROWAVE_PROGRAM="$<TARGET_FILE:fibrowave>")
  target_link_libraries(fibrowave_tests PRIVATE fibrowave_app)
  add_dependencies(fibrowave_tests fibrowave)
endif()
