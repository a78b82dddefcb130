cmake_minimum_required(VERSION 3.22)
project(period_three LANGUAGES CXX)

find_package(bifscan 0.1 REQUIRED)
add_executable(period_three period_three.cpp)
target_link_libraries(period_three PRIVATE bifscan::bifscan)
