graph [
  directed 0
  node [
    id 0
    label "0"
    community 0
  ]
  node [
    id 1
    label "1"
    community 1
  ]
  node [
    id 2
    label "2"
    community 1
  ]
  node [
    id 3
    label "3"
    community 0
  ]
  edge [
    source 0
    target 3
  ]
  edge [
    source 1
    target 2
  ]
]
