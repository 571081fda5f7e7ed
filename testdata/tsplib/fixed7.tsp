NAME : fixed7
COMMENT : Seven points, with the edge from 1 to 4 fixed; the shortest tour measures 345
TYPE : TSP
DIMENSION : 7
EDGE_WEIGHT_TYPE : EUC_2D
FIXED_EDGES_SECTION
1 4
-1
NODE_COORD_SECTION
1 0 0
2 40 5
3 80 0
4 85 50
5 45 60
6 5 55
7 30 30
EOF
