//! One module for each format that graphs are read from.

mod adjacency_list;
mod adjacency_matrix;
mod attributes;
mod declared;
pub(crate) mod edge_list;
mod foreign;
mod gdf;
mod gexf;
mod gml;
mod graphml;
mod keyed;
mod lgl;
mod listed;
mod matrix_market;
mod metis;
mod node_link;
mod numbered;
mod pajek;
mod recognise;
mod rows;
mod sif;
mod tgf;
mod weights;
mod xml;

pub(crate) use recognise::{Named, recognise};

use crate::draft::Draft;
use crate::text::Lines;
use crate::{GraphReader, InputFormat, Note, ReadError};

pub(crate) fn parse(
    format: InputFormat,
    lines: &mut Lines<'_>,
    options: &GraphReader,
) -> Result<Draft, ReadError> {
    match format {
        InputFormat::EdgeList => edge_list::parse(lines, options),
        InputFormat::Gml => gml::parse(lines, options),
        InputFormat::GraphMl => graphml::parse(lines, options),
        InputFormat::Gexf => gexf::parse(lines, options),
        InputFormat::Pajek => pajek::parse(lines, options),
        InputFormat::Metis => metis::parse(lines, options),
        InputFormat::MatrixMarket => matrix_market::parse(lines, options),
        InputFormat::AdjacencyMatrix => adjacency_matrix::parse(lines, options),
        InputFormat::AdjacencyList => adjacency_list::parse(lines, options),
        InputFormat::Json => node_link::parse(lines, options),
        InputFormat::Sif => sif::parse(lines, options),
        InputFormat::Gdf => gdf::parse(lines, options),
        InputFormat::Lgl => lgl::parse(lines, options),
        InputFormat::Tgf => tgf::parse(lines, options),
    }
}

fn later_graphs_note() -> Note {
    Note::new("the file has several graphs, of which only the first was read")
}
