cmake_minimum_required(VERSION 3.13)
project(camera CXX)
set(CMAKE_CXX_STANDARD 14)

find_package(qrmend 0.1 REQUIRED)

add_executable(camera camera.cpp)
target_link_libraries(camera PRIVATE qrmend::shared)

add_executable(camera-static camera.cpp)
target_link_libraries(camera-static PRIVATE qrmend::static)
