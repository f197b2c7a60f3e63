cmake_minimum_required(VERSION 3.26)
project(pitstop LANGUAGES C)

option(PITSTOP_CHECKED "Warnings as errors, assertions, ASan and UBSan" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.SABIModule)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-Wall -Wextra -Wshadow)
include_directories(pitstop/native)

if(PITSTOP_CHECKED)
  add_compile_options(-Werror -UNDEBUG -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_library(shared STATIC
  pitstop/native/arena.c pitstop/native/bridge.c pitstop/native/timeline.c pitstop/native/timing.c)
target_include_directories(shared SYSTEM PUBLIC ${Python_INCLUDE_DIRS})
target_link_libraries(shared PUBLIC m)
target_compile_definitions(shared PRIVATE Py_LIMITED_API=0x030B0000)

# Builds PACKAGE/_native from the C files that follow, or else from all of those in PACKAGE/native.
function(native_module package)
  string(REPLACE "/" "_" target ${package})
  set(sources ${ARGN})
  if(NOT sources)
    file(GLOB sources CONFIGURE_DEPENDS ${package}/native/*.c)
  endif()
  Python_add_library(${target} MODULE USE_SABI 3.11 WITH_SOABI ${sources})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${target})
  target_link_libraries(${target} PRIVATE shared)
  install(TARGETS ${target} LIBRARY DESTINATION ${package})
endfunction()

native_module(pitstop pitstop/native/module.c)

file(GLOB_RECURSE bindings RELATIVE ${CMAKE_SOURCE_DIR} CONFIGURE_DEPENDS pitstop/*/module.c)
list(REMOVE_ITEM bindings pitstop/native/module.c)
foreach(binding ${bindings})
  string(REPLACE "/native/module.c" "" package ${binding})
  native_module(${package})
endforeach()
