NAME : globe7
COMMENT : Seven places on the globe, in degrees.minutes; the shortest tour measures 56994
TYPE : TSP
DIMENSION : 7
EDGE_WEIGHT_TYPE : GEO
NODE_COORD_SECTION
1 64.09 -21.56
2 -33.55 18.25
3 35.41 139.41
4 -12.03 -77.02
5 -18.08 178.26
6 28.37 77.13
7 49.17 -123.07
EOF
