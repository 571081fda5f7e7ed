* A workshop makes tables and chairs from limited wood, labour and varnish.
* The best plan is 24 tables and 32 chairs, for a profit of 2000.
NAME          workshop
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
 L  varnish
 G  orders
COLUMNS
    tables    profit              50   wood                 4
    tables    labour               3   varnish              1
    tables    orders               1
    chairs    profit              25   wood                 1
    chairs    labour               2   varnish              2
    chairs    orders               1
RHS
    RHS       wood               128   labour             136
    RHS       varnish            112   orders              10
BOUNDS
 UP BOUND     tables              30
ENDATA
