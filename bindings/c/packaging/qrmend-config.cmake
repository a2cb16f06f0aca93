# Gives qrmend::shared and qrmend::static.

if(NOT TARGET qrmend::shared)
  get_filename_component(_qrmend_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

  add_library(qrmend::shared SHARED IMPORTED)
  set_target_properties(qrmend::shared PROPERTIES
    IMPORTED_LOCATION "${_qrmend_prefix}/lib/libqrmend.so.0"
    IMPORTED_SONAME libqrmend.so.0
    INTERFACE_INCLUDE_DIRECTORIES "${_qrmend_prefix}/include")

  add_library(qrmend::static STATIC IMPORTED)
  set_target_properties(qrmend::static PROPERTIES
    IMPORTED_LOCATION "${_qrmend_prefix}/lib/libqrmend.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_qrmend_prefix}/include"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m"
    # The archive's objects are large, and mostly unused.
    INTERFACE_LINK_OPTIONS "LINKER:--gc-sections")

  unset(_qrmend_prefix)
endif()
