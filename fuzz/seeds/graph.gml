Creator "x"
graph [ directed 1
 node [ id 1 label "A&amp;" value 2 ] node [ id b name "&#233;" g [ x 1 ] ]
 edge [ source 1 target b value 2.5 ]
]
