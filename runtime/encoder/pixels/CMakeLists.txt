target_sources(exactdct_plans PRIVATE converter.cc pixel_format.cc)
